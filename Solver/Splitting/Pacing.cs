namespace SatCluster.Solver.Splitting;

/// <summary>A search's budgets, in ticks. A core does about 100,000 ticks in a millisecond.</summary>
/// <param name="FirstTry">For one worker on the whole formula, before any other starts.</param>
/// <param name="Slice">Between two looks at the lease, which is also a round of sharing.</param>
/// <param name="Cube">For one cube, before it is split again.</param>
/// <param name="Lookahead">For choosing one split.</param>
internal readonly record struct Pacing(long FirstTry, long Slice, long Cube, long Lookahead)
{
    /// <summary>So small that formulas within the reach of brute force are split, and share clauses.</summary>
    public static Pacing Forced => new(FirstTry: 100, Slice: 100, Cube: 300, Lookahead: 200);

    /// <summary>
    /// A split reads the whole formula, so a cube's budget grows with it and splitting stays the lesser cost.
    /// </summary>
    public static Pacing For(int literalCount) => new(
        FirstTry: 6_000_000,
        Slice: 1_500_000,
        Cube: 500_000 + (40L * literalCount),
        Lookahead: 300_000 + (2L * literalCount));
}
