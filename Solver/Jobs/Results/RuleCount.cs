using System.Globalization;

namespace SatCluster.Solver.Jobs;

/// <summary>How often one rule of a paper's procedure fired.</summary>
/// <param name="Rule">A word in lower case, such as <c>unit</c>.</param>
/// <param name="Count">The number of times.</param>
public sealed record RuleCount(string Rule, long Count)
{
    /// <summary>A JSON object such as <c>{"unit":3,"pure":0}</c>, or null if there are no counts.</summary>
    internal static string? Format(IReadOnlyList<RuleCount> rules) =>
        rules.Count == 0 ? null : $"{{{string.Join(',', rules.Select(Format))}}}";

    /// <summary>Reads what <see cref="Format(IReadOnlyList{RuleCount})"/> wrote, also with spaces added.</summary>
    internal static RuleCount[] Parse(string? text)
    {
        if (text is null)
            return [];

        string[] words = text.Split(['{', '}', '"', ':', ',', ' ', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries);
        return [.. words.Chunk(2).Select(ToCount)];

        static RuleCount ToCount(string[] pair) => new(pair[0], long.Parse(pair[1], CultureInfo.InvariantCulture));
    }

    private static string Format(RuleCount rule) => FormattableString.Invariant($"\"{rule.Rule}\":{rule.Count}");
}
