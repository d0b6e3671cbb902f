namespace SatCluster.Faults;

/// <summary>
/// How long a split job has run when its fault strikes. The older ones cost more, so a seed has one of each.
/// </summary>
internal enum JobAge
{
    /// <summary>It has closed some cubes.</summary>
    Young,

    /// <summary>It has a checkpoint, so its proof must join pieces from before the fault and after it.</summary>
    Checkpointed,

    /// <summary>It has run for longer than may be lost of it. It could never end, and is cancelled.</summary>
    Old,
}
