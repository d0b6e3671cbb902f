namespace SatCluster.Solver.Engines.LocalSearch;

/// <summary>How strongly probSAT avoids breaking clauses.</summary>
internal static class FlipWeights
{
    /// <summary>
    /// For random formulas, the published settings for uniform k-SAT, interpolated by the average clause size.
    /// Structured formulas do better with a greedier walk.
    /// </summary>
    public static Func<int, double> For(double averageSize, bool isRandom)
    {
        if (isRandom && averageSize is > 2.5 and < 3.5)
            return breaks => Math.Pow(0.9 + breaks, -2.06);

        double steepness = isRandom ? Math.Clamp(2.85 + (0.85 * (averageSize - 4)), 2, 5.4) : 10;
        return breaks => Math.Pow(steepness, -breaks);
    }
}
