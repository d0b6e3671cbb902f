using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;

namespace SatCluster.Support;

/// <summary>An unsatisfiable job for eight workers, with a memory limit that holds one and not three.</summary>
internal sealed class CrampedJob
{
    public CrampedJob(Strategy strategy)
    {
        Options = new SolveOptions
        {
            Workers = 1,
            Strategy = strategy,
            Engine = Engine.Cdcl,
            Preprocess = false,
            ForceSplits = true,
            Verify = true,
            MemoryLimit = 10_000,
        };
        while (SatSolver.Solve(Formula, Options).StopCause == StopCause.MemoryLimit)
            Options = Options with { MemoryLimit = Options.MemoryLimit * 5 / 4 };
        Options = Options with { Workers = 8, MemoryLimit = Options.MemoryLimit * 2 };
    }

    public Formula Formula { get; } = new(StructuredClauses.KSat(new Random(1), 90, 480));

    public SolveOptions Options { get; }
}
