using System.Globalization;
using System.Text.Json;

namespace SatCluster.Solver.Jobs.Options;

/// <summary>A list of DIMACS literals, or none, which need not mean the same as an empty list.</summary>
internal sealed class LiteralsOption(
    string name, Func<SolveOptions, IReadOnlyList<int>?> get, Func<SolveOptions, int[], SolveOptions> set)
    : OptionEntry<SolveOptions>(name)
{
    /// <summary>Whether they are variables, and so must be positive.</summary>
    public bool AreVariables { get; init; }

    public override bool IsSame(SolveOptions one, SolveOptions other)
    {
        (IReadOnlyList<int>? these, IReadOnlyList<int>? those) = (get(one), get(other));
        bool isSame = these?.Count == those?.Count;
        for (int index = 0; isSame && index < these?.Count; index++)
            isSame = these[index] == those![index];
        return isSame;
    }

    public override SolveOptions Parse(SolveOptions options, OptionText text) => set(options, text.Literals());

    /// <summary>An empty list is its closing 0, since an empty value in a query counts as none.</summary>
    public override string? Format(SolveOptions options) => get(options) is [] ? "0" : Store(options);

    public override string? ShowDefault(SolveOptions defaults) => null;

    public override void Write(Utf8JsonWriter json, SolveOptions options)
    {
        json.WriteStartArray(Name);
        foreach (int literal in get(options) ?? [])
            json.WriteNumberValue(literal);
        json.WriteEndArray();
    }

    public override string? Store(SolveOptions options) => get(options) is { } literals
        ? string.Join(',', literals.Select(literal => literal.ToString(CultureInfo.InvariantCulture)))
        : null;

    public override SolveOptions Restore(SolveOptions options, string stored) => set(
        options,
        Array.ConvertAll(
            stored.Split(',', StringSplitOptions.RemoveEmptyEntries),
            word => int.Parse(word, CultureInfo.InvariantCulture)));

    public override void Check(SolveOptions options)
    {
        IReadOnlyList<int>? literals = get(options);
        for (int index = 0; index < literals?.Count; index++)
        {
            if (literals[index] is 0 or int.MinValue || (AreVariables && literals[index] < 0))
            {
                throw new ArgumentException(
                    $"In the option {Name}, {literals[index]} is not a {(AreVariables ? "variable" : "literal")}.");
            }
        }
    }
}
