namespace SatCluster.Solver.Jobs;

/// <summary>The stage that a running job has reached.</summary>
public enum SolvePhase
{
    /// <summary>Looking for an easy class, and simplifying.</summary>
    Preprocessing = 0,

    /// <summary>The workers are searching.</summary>
    Searching = 1,

    /// <summary>Writing or checking the proof.</summary>
    Proving = 2,
}
