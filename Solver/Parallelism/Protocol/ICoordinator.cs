using SatCluster.Solver.Parallelism.Cubes;

namespace SatCluster.Solver.Parallelism.Protocol;

/// <summary>
/// Decides who works on what: reports in, leases out, with no I/O, clock or thread. Late, repeated and reordered
/// reports must be harmless. One thread at a time calls it.
/// </summary>
internal interface ICoordinator
{
    /// <summary>Once it is, the driver stops every worker.</summary>
    bool IsDecided { get; }

    /// <summary>May be read from any thread.</summary>
    CubeProgress Progress { get; }

    /// <summary>Called from within <see cref="Handle"/>.</summary>
    Action<LeaseEnd>? LeaseEnded { get; set; }

    /// <summary>Returns the leases to send.</summary>
    List<Lease> Handle(WorkerReport report);

    /// <summary>A checkpoint of all that was reported so far.</summary>
    byte[] Save();

    /// <summary>Takes up a checkpoint, before any worker joins. That may decide it.</summary>
    /// <exception cref="InvalidDataException">The bytes are no checkpoint that this release reads.</exception>
    void Restore(byte[] checkpoint);

    /// <summary>The top of its cube tree, if it has one.</summary>
    SketchedCube[] Sketch() => [];
}
