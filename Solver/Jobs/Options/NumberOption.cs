using System.Globalization;
using System.Text.Json;

namespace SatCluster.Solver.Jobs.Options;

/// <summary>A whole number in a range, or none. A subclass shows it to users in other units, or by name.</summary>
internal class NumberOption<T>(string name, long least, long most, Func<T, long?> get, Func<T, long, T> set)
    : OptionEntry<T>(name)
    where T : class
{
    public override string Type => "integer";

    /// <summary>Where a query may ask for more than it gets: the most that it may ask for.</summary>
    public long? MostInQuery { get; init; }

    public sealed override bool IsSame(T one, T other) => get(one) == get(other);

    public sealed override T Parse(T options, OptionText text) => set(options, Read(text));

    public sealed override string? Format(T options) => get(options) is { } number ? Show(number) : null;

    public sealed override void Write(Utf8JsonWriter json, T options)
    {
        json.WritePropertyName(Name);
        if (get(options) is { } number)
            WriteValue(json, number);
        else
            json.WriteNullValue();
    }

    public sealed override string? Store(T options) => get(options)?.ToString(CultureInfo.InvariantCulture);

    public sealed override T Restore(T options, string stored) =>
        set(options, long.Parse(stored, CultureInfo.InvariantCulture));

    public sealed override void Check(T options)
    {
        if (get(options) is { } number && (number < least || number > most))
            throw new ArgumentException($"The option {Name} must {Range}.");
    }

    /// <summary>Ends the sentence "It must ...".</summary>
    protected virtual string Range => most == long.MaxValue ? $"be at least {least}" : $"be from {least} to {most}";

    protected virtual long Read(OptionText text) =>
        Math.Min(most, text.Integer(least, text.IsFlag ? most : MostInQuery ?? most));

    protected virtual string Show(long number) => number.ToString(CultureInfo.InvariantCulture);

    protected virtual void WriteValue(Utf8JsonWriter json, long number) => json.WriteNumberValue(number);
}
