namespace SatCluster.Workbench.Experiments.Measuring;

/// <summary>Measured numbers as tables and axes show them.</summary>
internal static class Digits
{
    private static readonly string[] Prefixes = ["", "k", "M", "G", "T", "P"];

    /// <summary>Three significant digits, as in 0.0420, 12.0 and 3.14M; a dash for what could not be taken.</summary>
    public static string Three(double value) => Write(value, keepZeros: true);

    /// <summary>The same without trailing zeros, as in 0.01 and 10M.</summary>
    public static string Round(double value) => Write(value, keepZeros: false);

    public static string Count(long count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";

    private static string Write(double value, bool keepZeros)
    {
        if (!double.IsFinite(value))
            return "–";
        if (value == 0)
            return "0";

        // Rounded first, so that 999.7 becomes 1.00k.
        double rounded = double.Parse($"{value:E2}", provider: null);
        int exponent = (int)Math.Floor(Math.Log10(Math.Abs(rounded)) + 1e-9);
        int prefix = Math.Clamp(exponent / 3, 0, Prefixes.Length - 1);
        int decimals = Math.Max(0, 2 - exponent + (3 * prefix));
        string format = "0." + new string(keepZeros ? '0' : '#', decimals);
        return (rounded / Math.Pow(1000, prefix)).ToString(format, provider: null) + Prefixes[prefix];
    }
}
