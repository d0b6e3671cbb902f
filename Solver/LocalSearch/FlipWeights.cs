namespace SatCluster.Solver.LocalSearch;

/// <summary>How strongly probSAT avoids breaking clauses.</summary>
internal static class FlipWeights
{
    /// <summary>The published settings for uniform random k-SAT, interpolated by the average clause size.</summary>
    public static Func<int, double> ForRandom(double averageSize)
    {
        if (averageSize is > 2.5 and < 3.5)
            return breaks => Math.Pow(0.9 + breaks, -2.06);

        return Exponential(Math.Clamp(2.85 + (0.85 * (averageSize - 4)), 2, 5.4));
    }

    public static Func<int, double> Exponential(double steepness) => breaks => Math.Pow(steepness, -breaks);
}
