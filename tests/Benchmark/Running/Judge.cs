using SatCluster.Benchmark.Inputs;
using SatCluster.Solver.Formulas;

namespace SatCluster.Benchmark.Running;

/// <summary>Checks each model, and holds each UNSAT against every other answer for the file. Thread-safe.</summary>
internal sealed class Judge(string? answersPath)
{
    private const string Known = "the known answer";

    // Two of our own runs that agree are one opinion.
    private static readonly string[] Outsiders = [Known, .. Contestant.Peers, Checker.LratName, Checker.DratName];

    private readonly Lock _gate = new();
    private readonly Dictionary<string, Verdict> _table = answersPath is null ? [] : ReadTable(answersPath);
    private readonly HashSet<(Instance Instance, string Solver, Verdict Verdict)> _claims = [];
    private readonly List<string> _faults = [];

    /// <summary>The answer that the file's generator or the table gives.</summary>
    public Verdict Expected(Instance instance) =>
        instance.Known != Verdict.Unknown ? instance.Known : _table.GetValueOrDefault(Corpus.PlainName(instance.Name));

    public static Verdict ParseStatus(string? status) => status switch
    {
        "sat" => Verdict.Satisfiable,
        "unsat" => Verdict.Unsatisfiable,
        _ => Verdict.Unknown,
    };

    /// <summary>The verdict of a run with competition output; unknown if the run is at fault.</summary>
    public Verdict Examine(string solver, Instance instance, ProgramRun run)
    {
        if (run.Killed)
            return Verdict.Unknown;
        if (run.ExitCode == (int)run.Verdict)
            return Examine(solver, instance, run.Verdict, run.Model);

        Fault($"{solver} failed on {instance.Name} ({run.Ending})");
        return Verdict.Unknown;
    }

    public Verdict Examine(string solver, Instance instance, Verdict verdict, IEnumerable<int> model)
    {
        if (verdict == Verdict.Satisfiable && ModelCheck.FindFault(instance.Path, model) is string fault)
        {
            Fault($"the model of {solver} for {instance.Name} {fault}");
            return Verdict.Unknown;
        }

        lock (_gate)
            _claims.Add((instance, solver, verdict));
        return verdict;
    }

    public void Fault(string fault)
    {
        Console.Error.WriteLine($"FAULT: {fault}");
        lock (_gate)
            _faults.Add(fault);
    }

    /// <summary>Prints what was checked, and returns whether all was right.</summary>
    public bool Report(TextWriter output)
    {
        int satisfied = 0, confirmed = 0, unconfirmed = 0;
        foreach (var claims in _claims.GroupBy(claim => claim.Instance))
        {
            ILookup<Verdict, string> said = claims.ToLookup(claim => claim.Verdict, claim => claim.Solver);
            string[] sat = [.. said[Verdict.Satisfiable], .. Reference(claims.Key, Verdict.Satisfiable)];
            string[] unsat = [.. said[Verdict.Unsatisfiable], .. Reference(claims.Key, Verdict.Unsatisfiable)];
            if (sat.Length > 0 && unsat.Length > 0)
                Fault($"{claims.Key.Name} is SAT for {string.Join(", ", sat)}, UNSAT for {string.Join(", ", unsat)}");
            else if (said.Contains(Verdict.Satisfiable))
                satisfied++;
            else if (said.Contains(Verdict.Unsatisfiable) && unsat.Length > 1 && unsat.Any(Outsiders.Contains))
                confirmed++;
            else if (said.Contains(Verdict.Unsatisfiable))
                unconfirmed++;
        }

        output.WriteLine(
            $"Files with checked models: {satisfied}. UNSAT with an outside opinion: {confirmed}, without: " +
            $"{unconfirmed}. Faults: {_faults.Count}.");
        _faults.ForEach(fault => output.WriteLine($"- {fault}"));
        return _faults.Count == 0;
    }

    private string[] Reference(Instance instance, Verdict verdict) =>
        Expected(instance) == verdict ? [Known] : [];

    private static Dictionary<string, Verdict> ReadTable(string path)
    {
        string[][] rows = [.. File.ReadLines(path).Select(line => line.Split('\t'))];
        int file = Array.IndexOf(rows.FirstOrDefault([]), "file");
        int answer = Array.IndexOf(rows.FirstOrDefault([]), "answer");
        if (file < 0 || answer < 0)
            throw new BenchmarkException($"{path} needs the tab-separated columns file and answer.");

        var table = new Dictionary<string, Verdict>();
        foreach (string[] row in rows.Skip(1).Where(row => row.Length > Math.Max(file, answer)))
            table[Corpus.PlainName(row[file])] = ParseStatus(row[answer]);
        return table;
    }
}
