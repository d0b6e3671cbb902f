using System.Numerics;
using System.Text.Json;
using SatCluster.Solver.Engines;

namespace SatCluster.Solver.Jobs.Options;

/// <summary>A set of <see cref="Techniques"/>, which users give and see as a list of names.</summary>
internal sealed class TechniquesOption(
    string name, Func<SolveOptions, long?> get, Func<SolveOptions, long, SolveOptions> set)
    : NumberOption<SolveOptions>(name, 0, (long)Techniques.All, get, set)
{
    public override string Type => "string";

    public override string? ShowDefault(SolveOptions defaults) => null;

    protected override long Read(OptionText text)
    {
        long techniques = 0;
        foreach (int bit in text.Choices(NamesIn((long)Techniques.All)))
            techniques |= 1L << bit;
        return techniques;
    }

    protected override string Show(long number) => string.Join(',', NamesIn(number));

    protected override void WriteValue(Utf8JsonWriter json, long number)
    {
        json.WriteStartArray();
        foreach (string technique in NamesIn(number))
            json.WriteStringValue(technique);
        json.WriteEndArray();
    }

    private static string[] NamesIn(long techniques)
    {
        List<string> names = [];
        for (long left = techniques; left != 0; left &= left - 1)
            names.Add(KebabCase.Of((Techniques)(1 << BitOperations.TrailingZeroCount(left))));
        return [.. names];
    }
}
