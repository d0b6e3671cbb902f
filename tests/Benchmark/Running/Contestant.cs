using SatCluster.Benchmark.Inputs;
using SatCluster.Solver.Formulas;

namespace SatCluster.Benchmark.Running;

/// <summary>A solver with fixed options, and how to tell it a time limit and a seed.</summary>
internal sealed class Contestant(string name, int cores, Func<int, int, string[]> command)
{
    public const string Ours = "satcluster";

    // Each solver stops by its own clock, so that it prints its statistics. One that overstays is killed.
    private const int GraceSeconds = 10;

    public static string[] Peers { get; } = ["cadical", "kissat", "gimsatul", March.Alone, March.WithCadical];

    public string Name => name;

    public int Cores => cores;

    public static Contestant Product(Workspace bench, int workers, string name = Ours, params string[] options) =>
        Build(bench.Product, workers, name, options);

    /// <summary>A published satcluster command, which need not be the one under test.</summary>
    public static Contestant Build(string program, int workers, string name, params string[] options) =>
        new(name, workers, (timeout, seed) =>
            [program, "solve", $"--workers={workers}", $"--timeout={timeout}", $"--seed={seed}", .. options]);

    public static string ProgramOf(string peer) => peer is March.Alone or March.WithCadical ? March.Program : peer;

    public static Contestant Peer(string name, int workers = 1)
    {
        string program = Workspace.Require(ProgramOf(name));
        return new(name, name == "gimsatul" ? workers : 1, (timeout, seed) => name switch
        {
            "cadical" => [program, "-t", $"{timeout}", $"--seed={seed}"],
            "kissat" => [program, $"--time={timeout}", $"--seed={seed}"],
            _ => [program, $"--time={timeout}", $"--threads={workers}"],
        });
    }

    public string[] Command(Instance instance, int timeout, int seed = 0) => [.. command(timeout, seed), instance.Path];

    /// <summary>Solves and has the answer judged. An answer that is wrong or late counts as unknown.</summary>
    public Attempt Solve(Workspace bench, Instance instance, int timeout, int seed = 0)
    {
        ProgramRun run = name switch
        {
            March.Alone => March.SolveAlone(bench, instance, timeout),
            March.WithCadical => March.CubeAndConquer(bench, instance, timeout),
            _ => bench.Run(Command(instance, timeout, seed), timeout + GraceSeconds),
        };
        Verdict verdict = bench.Judge.Examine(name, instance, run);
        var attempt = new Attempt(
            instance.Name,
            name,
            seed,
            run.Seconds <= timeout ? verdict : Verdict.Unknown,
            run.Seconds,
            run.Count("conflicts"),
            run.Count("propagations"),
            run.Count("ticks"));
        Console.Error.WriteLine($"{instance.Name}, {name}, seed {seed}: {attempt.Verdict} in {run.Seconds:F2} s");
        return attempt;
    }
}
