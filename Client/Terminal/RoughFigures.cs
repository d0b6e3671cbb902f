namespace SatCluster.Client.Terminal;

/// <summary>Estimates in words, with no more digits than they deserve.</summary>
internal static class RoughFigures
{
    private static readonly (string Name, double Seconds)[] Units =
        [("years", 365.25 * 86_400), ("days", 86_400), ("h", 3600), ("min", 60)];

    /// <summary>Rounds down, so that only a finished search shows 100%.</summary>
    public static string Share(double share) =>
        share is > 0 and < 0.001 ? "under 0.1%" : $"{Math.Floor(1000 * share) / 10:F1}%";

    public static string Time(double seconds)
    {
        (string name, double length) = Array.Find(Units, unit => seconds >= 2 * unit.Seconds);
        double count = name is null ? seconds : seconds / length;
        return $"{count.ToString(count is < 10 or >= 1e6 ? "G2" : "N0", null)} {name ?? "s"}";
    }
}
