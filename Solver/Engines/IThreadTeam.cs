namespace SatCluster.Solver.Engines;

/// <summary>The threads that a job may use before its search, the calling one included.</summary>
internal interface IThreadTeam
{
    int Size { get; }

    /// <summary>Runs up to <see cref="Size"/> tasks side by side, and waits for all. Each returns its ticks.</summary>
    void Run(Func<long>[] tasks);
}
