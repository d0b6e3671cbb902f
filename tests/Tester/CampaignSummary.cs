using SatCluster.Solver.Formulas;
using SatCluster.Tester.Cases;
using SatCluster.Tester.Drivers;

namespace SatCluster.Tester;

/// <summary>Counts, for each driver, what the runs that passed went through.</summary>
internal sealed class CampaignSummary
{
    private static readonly (string Title, Func<Outcome, bool> Counts)[] Columns =
    [
        ("passed", _ => true),
        ("SAT", outcome => outcome.Verdict == Verdict.Satisfiable),
        ("UNSAT", outcome => outcome.Verdict == Verdict.Unsatisfiable),
        ("proof checked", outcome => outcome.CheckedProof),
        ("lie caught", outcome => outcome.CaughtLie),
        ("stopped midway", outcome => outcome.WasStopped),
        ("closed cubes", outcome => outcome.ClosedCubes),
        ("imported units", outcome => outcome.ImportedUnits),
        ("both", outcome => outcome is { ClosedCubes: true, ImportedUnits: true }),
        ("repeated", outcome => outcome.WasRepeated),
    ];

    private readonly SortedDictionary<Driver, int[]> _counts = [];

    public void Add(Driver driver, Outcome outcome)
    {
        _counts.TryAdd(driver, new int[Columns.Length]);
        for (int column = 0; column < Columns.Length; column++)
            _counts[driver][column] += Columns[column].Counts(outcome) ? 1 : 0;
    }

    public void Print(TextWriter output)
    {
        output.WriteLine($"| driver | {string.Join(" | ", Columns.Select(column => column.Title))} |");
        output.WriteLine($"| --- |{string.Concat(Columns.Select(_ => " ---: |"))}");
        foreach ((Driver driver, int[] counts) in _counts)
            output.WriteLine($"| {driver.ToString().ToLowerInvariant()} | {string.Join(" | ", counts)} |");
    }
}
