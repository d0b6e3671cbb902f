using System.Text.Json;
using SatCluster.Silo.CommandLine;

namespace SatCluster.Workbench.Experiments.Plans;

/// <summary>A value in a plan. It knows its place, so that each mistake is told with it.</summary>
/// <param name="Value">What stands there.</param>
/// <param name="File">The plan's path.</param>
/// <param name="Place">As in <c>configurations[1].name</c>; empty for the whole plan.</param>
internal sealed record PlanNode(JsonElement Value, string File, string Place)
{
    private const int LongestQuote = 40;

    public bool IsText => Value.ValueKind == JsonValueKind.String;

    public PlanNode? this[string field] => Object().TryGetProperty(field, out JsonElement value)
        ? new PlanNode(value, File, Place == "" ? field : $"{Place}.{field}")
        : null;

    public PlanNode Required(string field) => this[field] ?? throw Mistake($"the field \"{field}\" is missing");

    /// <summary>A misspelt or repeated field must not be passed over in silence.</summary>
    public void AllowOnly(params string[] fields)
    {
        HashSet<string> seen = [];
        foreach (string name in Object().EnumerateObject().Select(field => Decoded(() => field.Name)))
        {
            if (!fields.Contains(name))
                throw Mistake($"unknown field \"{name}\"; the fields are {string.Join(", ", fields)}");
            if (!seen.Add(name))
                throw Mistake($"the field \"{name}\" is given twice");
        }
    }

    public PlanNode[] Items(bool mayBeEmpty = false)
    {
        if (Value.ValueKind != JsonValueKind.Array)
            throw Expected("a list in [ ]");
        return mayBeEmpty || Value.GetArrayLength() > 0
            ? [.. Value.EnumerateArray().Select((item, index) => new PlanNode(item, File, $"{Place}[{index}]"))]
            : throw Mistake("the list is empty");
    }

    public string Text() =>
        IsText && Decoded(Value.GetString) is var text && !string.IsNullOrWhiteSpace(text) && !text.Contains('\0')
            ? text
            : throw Expected("text in quotes");

    public double Number(string what, double least, double most) =>
        Value.ValueKind == JsonValueKind.Number && Value.GetDouble() is var number && number >= least && number <= most
            ? number
            : throw Expected($"{what} from {least} to {most}");

    public int Integer(int least, int most) =>
        Number("a whole number", least, most) is var number && double.IsInteger(number)
            ? (int)number
            : throw Expected("a whole number");

    public int[] DistinctIntegers(int least, int most)
    {
        HashSet<int> seen = [];
        return Array.ConvertAll(Items(), item => item.Integer(least, most) is var number && seen.Add(number)
            ? number
            : throw item.Mistake($"{number} is given twice"));
    }

    public UsageException Mistake(string cause) => new(Place == "" ? $"{File}: {cause}" : $"{File}: {Place}: {cause}");

    public UsageException Expected(string what)
    {
        string found = Value.GetRawText().ReplaceLineEndings(" ");
        string quote = found.Length > LongestQuote ? $"{found[..LongestQuote]}..." : found;
        return Mistake($"expected {what}, found {quote}");
    }

    private JsonElement Object() =>
        Value.ValueKind == JsonValueKind.Object ? Value : throw Expected("an object in { }");

    private string Decoded(Func<string?> read)
    {
        try
        {
            return read()!;
        }
        catch (InvalidOperationException)
        {
            throw Mistake("a \\u escape is half of a surrogate pair");
        }
    }
}
