using SatCluster.Solver.Formulas;

namespace SatCluster.Benchmark.Running;

/// <summary>One solver's run on one file. A count is null if the solver printed none.</summary>
internal sealed record Attempt(
    string File,
    string Solver,
    int Seed,
    Verdict Verdict,
    double Seconds,
    long? Conflicts,
    long? Propagations,
    long? Ticks)
{
    public bool Solved => Verdict != Verdict.Unknown;

    /// <summary>The seconds, or twice the limit if the file was not solved.</summary>
    public double Par2(int timeout) => Workbench.Experiments.Measuring.Par2.Of(Solved, Seconds, timeout);
}
