using System.Globalization;
using System.Text.Json;

namespace SatCluster.Solver.Jobs.Options;

/// <summary>The ticks of a <see cref="TimeSpan"/>, which users give and see in seconds.</summary>
internal sealed class SecondsOption(
    string name, Func<SolveOptions, long?> get, Func<SolveOptions, long, SolveOptions> set)
    : NumberOption<SolveOptions>(name, 0, long.MaxValue, get, set)
{
    public override string Type => "number";

    protected override string Range => "not be negative";

    protected override long Read(OptionText text) => text.Duration().Ticks;

    protected override string Show(long number) =>
        new TimeSpan(number).TotalSeconds.ToString(CultureInfo.InvariantCulture);

    protected override void WriteValue(Utf8JsonWriter json, long number) =>
        json.WriteNumberValue(new TimeSpan(number).TotalSeconds);
}
