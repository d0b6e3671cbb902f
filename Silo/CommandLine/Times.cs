using System.Globalization;

namespace SatCluster.Silo.CommandLine;

/// <summary>Reads times as people write them.</summary>
internal static class Times
{
    /// <summary>A time such as 90s, 45m, 12h or 30d, or null if the text is none.</summary>
    public static TimeSpan? Span(string text)
    {
        int unit = text[^1] switch { 's' => 1, 'm' => 60, 'h' => 3600, 'd' => 86_400, _ => 0 };
        return double.TryParse(text[..^1], NumberStyles.Float, CultureInfo.InvariantCulture, out double count)
            && count * unit is >= 1 and <= int.MaxValue
            ? TimeSpan.FromSeconds(count * unit)
            : null;
    }

    /// <summary>So long ago, or an ISO 8601 date, which without an offset is in this machine's zone.</summary>
    /// <exception cref="ArgumentException">It is neither.</exception>
    public static DateTimeOffset Moment(string name, string text) => Span(text) is { } age ? DateTimeOffset.UtcNow - age
        : text is [_, _, _, _, '-', ..] && DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, out var time)
            ? time
            : throw new ArgumentException($"{name} takes an age as 12h or 7d, or a date as 2026-03-31, not '{text}'");
}
