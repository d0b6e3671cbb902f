namespace SatCluster.Grains.Storage;

/// <summary>The numbers are stored.</summary>
internal enum PartKind
{
    /// <summary>The simplified formula and its reconstruction stack.</summary>
    Problem = 0,

    /// <summary>The cube tree.</summary>
    Checkpoint = 1,

    Units = 2,

    /// <summary>How many worker numbers, and so ranges of clause ids, are spent.</summary>
    Numbers = 3,

    /// <summary>A piece of a proof log. The series is the log's number.</summary>
    ProofPiece = 4,

    Model = 5,

    /// <summary>The finished proof.</summary>
    Proof = 6,

    /// <summary>What the job has done, for those who watch.</summary>
    Story = 7,

    /// <summary>See <see cref="StoredOutput"/>.</summary>
    Output = 8,

    /// <summary>Text for the job's row.</summary>
    Warning = 9,

    /// <summary>Records of cubes, in pieces as those of the output.</summary>
    CubeLog = 10,

    /// <summary>The workers' best learned clauses.</summary>
    Learned = 11,
}

internal readonly record struct PartKey(PartKind Kind, int Series, int Index)
{
    public static PartKey Story { get; } = new(PartKind.Story, 0, 0);

    public static PartKey Warning { get; } = new(PartKind.Warning, 0, 0);

    /// <summary>Is written after the rest of the problem, so work without it cannot be taken up.</summary>
    public static PartKey ProblemHeader { get; } = new(PartKind.Problem, 0, 0);

    public static PartKey Checkpoint { get; } = new(PartKind.Checkpoint, 0, 0);
}

/// <summary>Bytes of one job, which the store does not read. Most are 1 MiB or less; some are empty.</summary>
internal sealed record Part(PartKey Key, byte[] Bytes);
