using SatCluster.Solver.Formulas;

namespace SatCluster.Tester.Drivers;

/// <summary>What a run that passed went through.</summary>
/// <param name="Verdict">The answer to its last call.</param>
internal sealed record Outcome(Verdict Verdict)
{
    public bool CheckedProof { get; init; }

    /// <summary>Whether a worker was made to derive a false clause, and its checker ended the job.</summary>
    public bool CaughtLie { get; init; }

    /// <summary>Whether an interruption came in time to stop a call.</summary>
    public bool WasStopped { get; init; }

    public bool ClosedCubes { get; init; }

    public bool ImportedUnits { get; init; }

    /// <summary>Whether the job was run again because its workers had not met.</summary>
    public bool WasRepeated { get; init; }
}
