namespace SatCluster.Grains.Execution.Nodes;

/// <summary>Something that waits for a thread of the <see cref="SolverPool"/>, or runs on one.</summary>
internal sealed class PoolWork
{
    /// <param name="run">Must not throw.</param>
    public PoolWork(Action run)
    {
        Run = run;
        Place = new LinkedListNode<PoolWork>(this);
    }

    public Action Run { get; }

    /// <summary>Its place in a queue, while it waits.</summary>
    public LinkedListNode<PoolWork> Place { get; }

    /// <summary>Whether its thread is done with it, or was written off.</summary>
    public bool IsOver { get; set; }
}
