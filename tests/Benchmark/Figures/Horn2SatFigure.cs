using System.CommandLine;
using SatCluster.Benchmark.Inputs;
using SatCluster.Benchmark.Running;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Research.Generators;
using static SatCluster.Benchmark.Reports.Markdown;

namespace SatCluster.Benchmark.Figures;

/// <summary>Ticks do not depend on the machine, so growth in ticks beyond the paper's bound is a fault.</summary>
internal sealed class Horn2SatFigure : Figure
{
    private const int Factor = 4;
    private const double Tolerance = 0.1;

    private static readonly Shape[] Shapes =
    [
        new("horn-chain", size => PaperFamilies.HornChain(size / 300, 100), Verdict.Unsatisfiable, Bound: 1),
        new("planted-horn", size => PlantedHorn(size / 3), Verdict.Satisfiable, Bound: 1),
        new("2-sat-chain", size => PaperFamilies.TwoSatChain(size / 400, 100), Verdict.Unsatisfiable, Bound: 2),
        new("2-sat", size => RandomFamilies.KSat(size * 5 / 9, size / 2, 2, false, 1), Verdict.Unknown, Bound: 2),
        new("cut", size => PaperFamilies.Cut(size / 4), Verdict.Unsatisfiable, Bound: 2),
        new("2-SAT, worst case", size => RepeatedFailure(size / 1000), Verdict.Unsatisfiable, Bound: 2),
    ];

    private readonly Option<int> _literals;
    private readonly Option<int> _blocks;

    public Horn2SatFigure()
        : base("horn2sat", "How the engine horn2sat grows on Horn and 2-SAT, and beside dpll")
    {
        _literals = Declare("--literals", $"The smaller size; the larger is {Factor} times that", 1_000_000);
        _blocks = Declare("--blocks", "The most blocks in the comparison with dpll", 24);
    }

    protected override void Measure(ParseResult arguments, Workspace bench)
    {
        int literals = Math.Clamp(arguments.GetValue(_literals), 10_000, 100_000_000);
        Paragraph(
            $"About {literals:N0} literals and {Factor} times as many; the worst case has a 250th of that. An " +
            "exponent of 1 is linear. Milliseconds include reading. The rule counts are for the larger formula.");
        Table(
            ["formula", "ticks", "larger", "exponent", "ms", "larger", "exponent", "split", "cut", "polarised"],
            [.. Shapes.Select(shape => Grow(bench, shape, literals))]);

        int mostBlocks = Math.Max(4, arguments.GetValue(_blocks));
        Paragraph("The family `cut`, under both engines.");
        Table(
            ["blocks", "horn2sat: splits", "cuts", "ticks", "ms", "dpll: splits", "ticks", "ms"],
            [.. Enumerable.Sequence(4, mostBlocks, 4).Select(size => Compare(bench, size))]);
    }

    private static string[] Grow(Workspace bench, Shape shape, int literals)
    {
        ProgramRun small = Solve(bench, shape.Name, shape.Generate(literals), shape.Answer, "horn2sat");
        ProgramRun large = Solve(bench, shape.Name, shape.Generate(Factor * literals), shape.Answer, "horn2sat");
        if (!(Exponent("ticks") <= shape.Bound + Tolerance))
            bench.Judge.Fault($"the ticks on {shape.Name} grow faster than the power {shape.Bound} of the size");
        return
        [
            shape.Name, .. Growth("ticks"), .. Growth("milliseconds"),
            .. Counts(large, "rule split", "rule cut", "rule polarised"),
        ];

        double Exponent(string name) => Math.Log((double?)large.Count(name) / small.Count(name) ?? double.NaN, Factor);

        string[] Growth(string name) => [.. Counts(small, name), .. Counts(large, name), Number(Exponent(name))];
    }

    private static string[] Compare(Workspace bench, int blocks)
    {
        ProgramRun cutting = Solve(bench, "cut", PaperFamilies.Cut(blocks), Verdict.Unsatisfiable, "horn2sat");
        ProgramRun plain = Solve(bench, "cut", PaperFamilies.Cut(blocks), Verdict.Unsatisfiable, "dpll");
        if (cutting.Count("rule cut") is not > 0)
            bench.Judge.Fault($"the cut rule did not fire on {blocks} blocks");
        return
        [
            $"{blocks}",
            .. Counts(cutting, "rule split", "rule cut", "ticks", "milliseconds"),
            .. Counts(plain, "rule split", "ticks", "milliseconds"),
        ];
    }

    private static IEnumerable<string> Counts(ProgramRun run, params string[] names) =>
        names.Select(name => $"{run.Count(name):N0}");

    private static ProgramRun Solve(
        Workspace bench, string name, GeneratedFormula formula, Verdict answer, string engine)
    {
        var instance = new Instance($"{name} of {formula.ClauseCount} clauses", bench.NewPath(".cnf"), answer);
        using (FileStream file = File.Create(instance.Path))
            formula.Write(file, name, bench.Cancellation);
        ProgramRun run = bench.Run([bench.Product, "solve", $"--engine={engine}", instance.Path]);
        if (bench.Judge.Examine(Contestant.Ours, instance, run) == Verdict.Unknown)
            bench.Judge.Fault($"{engine} did not decide {instance.Name}");
        File.Delete(instance.Path);
        return run;
    }

    private static GeneratedFormula PlantedHorn(int clauses) =>
        RandomFamilies.Horn(clauses / 8, clauses, width: 3, facts: clauses / 20, planted: true, seed: 1);

    /// <summary>Each of the first n variables implies the same chain of n more, which ends in a conflict.</summary>
    private static GeneratedFormula RepeatedFailure(int n)
    {
        int x = (2 * n) + 1, y = x + 1;
        int[][] clauses =
        [
            .. Enumerable.Range(1, n).Select(variable => (int[])[-variable, n + 1]),
            .. Enumerable.Range(n + 1, n - 1).Select(variable => (int[])[-variable, variable + 1]),
            [-2 * n, x], [-2 * n, -x], [y, y + 1], [y, -y - 1], [-y, y + 1], [-y, -y - 1],
        ];
        return new GeneratedFormula(y + 1, clauses.Length, clauses);
    }

    private sealed record Shape(string Name, Func<int, GeneratedFormula> Generate, Verdict Answer, int Bound);
}
