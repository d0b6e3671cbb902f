namespace SatCluster.Faults;

/// <summary>What all seeds of a run have in common.</summary>
/// <param name="Logs">The folder for each seed's journal.</param>
internal sealed record RunOptions(string Logs)
{
    public const int DefaultVariables = 420;

    public string Executable { get; init; } = Path.Join(AppContext.BaseDirectory, "satcluster");

    /// <summary>Each strikes once, in an order that the seed picks.</summary>
    public IReadOnlyList<Fault> Faults { get; init; } = Enum.GetValues<Fault>();

    /// <summary>
    /// The size of the split jobs. One that ends before its fault can strike is followed by a larger.
    /// </summary>
    public int Variables { get; init; } = DefaultVariables;

    /// <summary>Whether a slow recovery fails the seed. On a busy machine it says nothing about the cluster.</summary>
    public bool IsTimed { get; init; } = true;

    /// <summary>Whether the silos keep their large data in an object store, and not in the database.</summary>
    public bool UsesBlobs => Faults.Any(fault => fault is Fault.ObjectStore or Fault.FullDisk);

    public bool Verbose { get; init; }
}
