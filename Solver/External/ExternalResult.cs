using SatCluster.Solver.Formulas;

namespace SatCluster.Solver.External;

/// <summary>How one call of an <see cref="ExternalSolver"/> ended.</summary>
/// <param name="Verdict">Unknown after a failure, a time limit or a cancellation, and if the solver gave up.</param>
/// <param name="Model">When satisfiable, a value for each variable, checked against the clauses and the cube.</param>
/// <param name="Failure">What went wrong, in one printable line that names the solver; null if nothing did.</param>
internal sealed record ExternalResult(Verdict Verdict, bool[]? Model = null, string? Failure = null)
{
    public static ExternalResult Unknown { get; } = new(Verdict.Unknown);

    /// <summary>The wall time of the process, without the writing of its input.</summary>
    public TimeSpan Elapsed { get; init; }

    /// <summary>The most bytes that were seen resident, if the process was watched and ran long enough.</summary>
    public long? PeakMemory { get; init; }

    /// <summary>Whether the time limit or a cancellation ended the call.</summary>
    public bool WasStopped { get; init; }
}
