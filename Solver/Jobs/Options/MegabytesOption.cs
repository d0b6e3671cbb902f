using System.Text.Json;

namespace SatCluster.Solver.Jobs.Options;

/// <summary>Bytes, which users give and see in units of 2^20.</summary>
internal sealed class MegabytesOption(
    string name, Func<SolveOptions, long?> get, Func<SolveOptions, long, SolveOptions> set)
    : NumberOption<SolveOptions>(name, 1, long.MaxValue, get, set)
{
    protected override string Range => "be positive";

    protected override long Read(OptionText text) => text.Bytes();

    protected override string Show(long number) => base.Show(number >> 20);

    protected override void WriteValue(Utf8JsonWriter json, long number) => json.WriteNumberValue(number >> 20);
}
