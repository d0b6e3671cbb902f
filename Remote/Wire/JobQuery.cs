using System.Globalization;

namespace SatCluster.Remote.Wire;

internal static class JobQuery
{
    public static IEnumerable<(string Name, object? Value)> PairsOf(JobOptions options) =>
        options.ToQuery().Select(option => (option.Key, (object?)option.Value));

    /// <summary>A query string, with its question mark, of the values that are not null.</summary>
    public static string Format(params IEnumerable<(string Name, object? Value)> pairs) => "?" + string.Join(
        '&',
        pairs.Where(pair => pair.Value is not null)
            .Select(pair => $"{pair.Name}={Uri.EscapeDataString(TextOf(pair.Value))}"));

    public static string Format(ListFilter filter, string? after, int limit) => Format(
        ("batch", filter.Batch),
        ("latest", filter.Latest ? true : null),
        ("loose", filter.Loose ? true : null),
        ("status", filter.State?.ToString().ToLowerInvariant()),
        ("owner", filter.Owner),
        ("name", filter.Name),
        ("since", filter.Since?.ToString("O")),
        ("until", filter.Until?.ToString("O")),
        ("after", after),
        ("limit", limit));

    private static string TextOf(object? value) =>
        value is bool truth ? truth ? "true" : "false" : Convert.ToString(value, CultureInfo.InvariantCulture)!;
}
