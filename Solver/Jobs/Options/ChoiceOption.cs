using System.Text.Json;

namespace SatCluster.Solver.Jobs.Options;

/// <summary>
/// A value of an enumeration that counts from 0. Its names are given in that order, which spares a start reflection.
/// </summary>
internal sealed class ChoiceOption(
    string name, string[] names, Func<SolveOptions, long?> get, Func<SolveOptions, long, SolveOptions> set)
    : NumberOption<SolveOptions>(name, 0, names.Length - 1, get, set)
{
    public override string Type => "string";

    protected override string Range => $"be one of {string.Join(", ", names)}";

    protected override long Read(OptionText text) => text.Choice(names);

    protected override string Show(long number) => names[number];

    protected override void WriteValue(Utf8JsonWriter json, long number) => json.WriteStringValue(names[number]);
}
