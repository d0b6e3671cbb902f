using System.Text.Json;

namespace SatCluster.Solver.Jobs.Options;

/// <summary>A name or a path, or none.</summary>
internal sealed class NameOption(
    string name, Func<SolveOptions, string?> get, Func<SolveOptions, string, SolveOptions> set)
    : OptionEntry<SolveOptions>(name)
{
    public override bool IsSame(SolveOptions one, SolveOptions other) => get(one) == get(other);

    public override SolveOptions Parse(SolveOptions options, OptionText text) => set(options, text.Name());

    public override string? Format(SolveOptions options) => get(options);

    public override void Write(Utf8JsonWriter json, SolveOptions options) => json.WriteString(Name, get(options));

    public override string? Store(SolveOptions options) => get(options);

    public override SolveOptions Restore(SolveOptions options, string stored) => set(options, stored);
}
