namespace SatCluster.Solver.Engines;

/// <summary>Follows a job through its steps, on the job's thread.</summary>
internal interface IPhaseObserver
{
    /// <summary>Ends the phase before. The last ends with the job.</summary>
    void Begin(string phase);

    /// <summary>What the phase under way leaves of the formula.</summary>
    void NoteLeft(int variables, int clauses, long literals);
}
