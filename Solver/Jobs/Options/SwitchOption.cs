using System.Text.Json;

namespace SatCluster.Solver.Jobs.Options;

/// <summary>An option that is on or off.</summary>
internal sealed class SwitchOption<T>(string name, Func<T, bool> get, Func<T, bool, T> set) : OptionEntry<T>(name)
    where T : class
{
    public override string Type => "boolean";

    public bool IsOn(T options) => get(options);

    public T Turn(T options, bool on) => set(options, on);

    public override bool IsSame(T one, T other) => get(one) == get(other);

    public override T Parse(T options, OptionText text) => set(options, text.Truth());

    public override string Format(T options) => get(options) ? "true" : "false";

    public override void Write(Utf8JsonWriter json, T options) => json.WriteBoolean(Name, get(options));

    public override string Store(T options) => Format(options);

    public override T Restore(T options, string stored) => set(options, bool.Parse(stored));
}
