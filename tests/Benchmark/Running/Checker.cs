using SatCluster.Benchmark.Inputs;
using SatCluster.Solver.Formulas;

namespace SatCluster.Benchmark.Running;

/// <summary>A program that checks proofs.</summary>
internal sealed class Checker(string name, Func<string, string, string[]> command, Func<ProgramRun, bool> accepted)
{
    public const string LratName = "lrat-check";
    public const string DratName = "drat-trim";

    public string Name => name;

    public static Checker Product(Workspace bench) => new(
        "satcluster check",
        (formula, proof) => [bench.Product, "check", formula, "--proof", proof],
        run => run.ExitCode == 0);

    public static Checker LratCheck() => Peer(LratName, "c VERIFIED");

    public static Checker DratTrim() => Peer(DratName, "s VERIFIED");

    /// <summary>The seconds that the check took; null if it rejected the proof, which is a fault.</summary>
    public double? Check(Workspace bench, Instance instance, string proof, string prover)
    {
        ProgramRun run = bench.Run(command(instance.Path, proof));
        if (accepted(run))
        {
            bench.Judge.Examine(name, instance, Verdict.Unsatisfiable, []);
            return run.Seconds;
        }

        bench.Judge.Fault($"{name} rejects the proof of {instance.Name} by {prover} ({run.Ending})");
        return null;
    }

    private static Checker Peer(string name, string acceptance)
    {
        string program = Workspace.Require(name);
        return new(name, (formula, proof) => [program, formula, proof], run => run.Says(acceptance));
    }
}
