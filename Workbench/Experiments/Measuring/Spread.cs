namespace SatCluster.Workbench.Experiments.Measuring;

/// <summary>A figure that was taken once for each seed.</summary>
internal sealed record Spread(double[] Values)
{
    public double Mean => Values.Mean();

    public double Least => Values.Min();

    public double Most => Values.Max();

    /// <summary>The sample standard deviation, which is NaN for one value.</summary>
    public double Deviation
    {
        get
        {
            double mean = Mean;
            return Math.Sqrt(Values.Sum(value => (value - mean) * (value - mean)) / (Values.Length - 1));
        }
    }
}
