using SatCluster.Solver.Engines.Lookahead;
using SatCluster.Solver.Formulas.Clauses;

namespace SatCluster.Solver.Parallelism.Protocol;

/// <summary>A search's budgets, in ticks.</summary>
/// <param name="FirstTry">For one worker on the whole formula, before any other starts.</param>
/// <param name="Slice">The most between two looks at the lease, and between two rounds of sharing.</param>
/// <param name="LongestLease">Between two reports of a worker, which bounds what its loss costs.</param>
/// <param name="FirstCubes">For the whole formula, before <c>auto</c> tries cubes.</param>
/// <param name="Cube">What a cube should cost to conquer, at least.</param>
/// <param name="SplitsPerCube">What it should cost beyond that at first, in splits.</param>
/// <param name="Candidates">The most variables that a round of lookahead tries.</param>
/// <param name="IsRandomLike">Whether lookahead starts as the favourite, and not CDCL.</param>
internal readonly record struct Pacing(
    long FirstTry,
    long Slice,
    long LongestLease,
    long FirstCubes,
    long Cube,
    int SplitsPerCube,
    int Candidates,
    bool IsRandomLike)
{
    /// <summary>About what a core does.</summary>
    public const int TicksPerMillisecond = 70_000;

    /// <summary>What a cube should cost if a process must start and read the formula for it.</summary>
    public const long ExternalCube = 500 * TicksPerMillisecond;

    // Cubes hold the formula twice more, and lookahead reads all of it some thirty times for a split.
    private const int MostLiteralsForCubes = 2_000_000;

    // A larger formula has cost more to preprocess than other workers cost to start.
    private const int MostClausesForLongTry = 30_000;

    /// <summary>So small that formulas within the reach of brute force are split, and share clauses.</summary>
    public static Pacing Forced => new(
        FirstTry: 100,
        Slice: 100,
        LongestLease: 400,
        FirstCubes: 0,
        Cube: 150,
        SplitsPerCube: 0,
        Candidates: 1,
        IsRandomLike: false);

    public static Pacing For(ClauseSet clauses)
    {
        bool isRandomLike = RandomLikeness.Holds(clauses);
        long firstCubes = (isRandomLike ? 0 : 12_000_000) + (200L * clauses.LiteralCount);
        return new Pacing(
            FirstTry: isRandomLike || clauses.Count > MostClausesForLongTry ? 1_000_000 : 3_000_000,
            Slice: 1_000_000,
            LongestLease: 100_000_000,
            FirstCubes: clauses.LiteralCount > MostLiteralsForCubes ? long.MaxValue : firstCubes,
            Cube: 20_000,
            SplitsPerCube: 8,
            Candidates: Lanes.Count / 2,
            isRandomLike);
    }
}
