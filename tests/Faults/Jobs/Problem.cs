using System.Text;
using SatCluster.Remote;
using SatCluster.Support;

namespace SatCluster.Faults.Jobs;

/// <summary>A generated formula, how it is to be solved, and how its job must end.</summary>
internal sealed record Problem(int[][] Clauses, JobOptions Options, JobState Expected)
{
    private static readonly JobOptions Proved = new() { Proof = true };
    private static readonly JobOptions Split = new() { Strategy = "cubes" };

    public byte[] Text => Encoding.ASCII.GetBytes(PlainDimacs.ToText(RandomClauses.FromDimacs(Clauses)));

    /// <summary>A few milliseconds of work, with either answer.</summary>
    public static Problem Small(Random random)
    {
        int variables = random.Next(30, 90);
        if (random.Next(2) == 0)
            return new Problem(Overconstrained(random, variables, 8), Proved, JobState.Unsat);

        bool[] planted = [.. Enumerable.Range(0, variables + 1).Select(_ => random.Next(2) == 0)];
        IEnumerable<int[]> kept = ThreeSat(random, variables)
            .Where(clause => clause.Any(literal => planted[Math.Abs(literal)] == literal > 0));
        return new Problem([.. kept.Take(4 * variables)], Proved, JobState.Sat);
    }

    /// <summary>Seconds of work for all silos, which ends in a proof with pieces from each.</summary>
    public static Problem ForCubes(Random random, int variables) =>
        new(Overconstrained(random, variables, 5.6), Split with { Proof = true }, JobState.Unsat);

    /// <summary>Years of work, for one worker: the silo that shows it is then the one that coordinates it.</summary>
    public static Problem Endless(Random random) =>
        new(Overconstrained(random, 1000, 5.6), Split with { Workers = 1 }, JobState.Cancelled);

    /// <summary>
    /// With r clauses for each of n variables, the chance of a model is at most (2 (7/8)^r)^n. Here that is below one
    /// in 10,000, and in truth far lower: the threshold is at r = 4.27.
    /// </summary>
    private static int[][] Overconstrained(Random random, int variables, double ratio) =>
        [.. ThreeSat(random, variables).Take((int)(ratio * variables))];

    private static IEnumerable<int[]> ThreeSat(Random random, int variables)
    {
        while (true)
        {
            int[] clause = [Literal(), Literal(), Literal()];
            if (clause.DistinctBy(Math.Abs).Count() == 3)
                yield return clause;
        }

        int Literal() => random.Next(1, variables + 1) * (random.Next(2) == 0 ? 1 : -1);
    }
}
