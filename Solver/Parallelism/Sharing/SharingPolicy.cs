namespace SatCluster.Solver.Parallelism.Sharing;

/// <summary>What a solver offers to the others, and how often.</summary>
/// <param name="ShortLength">A clause of up to so many literals is offered.</param>
/// <param name="LowGlue">So is a longer one that spans so few decision levels that it is likely to propagate.</param>
/// <param name="LiteralsPerWorker">The most that it shares in a round.</param>
/// <param name="LiteralsPerRound">Where the total of all workers levels off.</param>
/// <param name="RoundsPerSlice">How often it shares.</param>
internal sealed record SharingPolicy(
    int ShortLength, int LowGlue, int LiteralsPerWorker, int LiteralsPerRound, int RoundsPerSlice)
{
    /// <summary>These solvers refute the same formula, so each learns again whatever reaches it late.</summary>
    public static SharingPolicy Whole { get; } = new(12, 6, 500, 8_000, RoundsPerSlice: 25);

    /// <summary>Most of what one cube teaches is of no use in a distant one.</summary>
    public static SharingPolicy Cubes { get; } = new(8, 4, 400, 4000, RoundsPerSlice: 1);

    /// <summary>The literals that each of so many workers may share in a round.</summary>
    public int QuotaAmong(int workers) => Math.Clamp(LiteralsPerRound / workers, 2, LiteralsPerWorker);
}
