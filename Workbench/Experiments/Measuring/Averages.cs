namespace SatCluster.Workbench.Experiments.Measuring;

/// <summary>Averages that are NaN for no values.</summary>
internal static class Averages
{
    public static double Mean(this IEnumerable<double> values) => values.DefaultIfEmpty(double.NaN).Average();

    public static double GeometricMean(this IEnumerable<double> values) =>
        Math.Exp(values.Select(value => Math.Log(value)).Mean());

    public static double Median(this IEnumerable<double> values)
    {
        double[] sorted = [.. values.DefaultIfEmpty(double.NaN).Order()];
        return (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2;
    }
}
