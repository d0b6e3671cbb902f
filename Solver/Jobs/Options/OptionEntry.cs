using System.Text.Json;

namespace SatCluster.Solver.Jobs.Options;

/// <summary>One line of an <see cref="OptionTable{T}"/>. Each type of value has its subclass.</summary>
/// <typeparam name="T">The record that has the option as a property.</typeparam>
/// <param name="name">As in queries, rows and the stored form. A flag has dashes for its underscores.</param>
internal abstract class OptionEntry<T>(string name)
    where T : class
{
    public string Name => name;

    public string Help { get; init; } = "";

    /// <summary>For OpenAPI, where <see cref="Help"/> does not hold on a cluster.</summary>
    public string? QueryHelp { get; init; }

    /// <summary>What the help calls a flag's value. A switch has none.</summary>
    public string? ValueName { get; init; }

    /// <summary>The default in words, where its value would say too little.</summary>
    public string? DefaultHelp { get; init; }

    public OptionUse Use { get; init; } = OptionUse.All;

    /// <summary>Whether it is written even at its default. In a new option, that would change every row's id.</summary>
    public bool IsAlwaysWritten { get; init; }

    /// <summary>Whether a count or a listing refuses any value but the default.</summary>
    public bool IsForDeciding { get; init; }

    public Prerequisite<T>? Needs { get; init; }

    /// <summary>The type of the query parameter, as OpenAPI names it.</summary>
    public virtual string Type => "string";

    public bool Has(OptionUse use) => (Use & use) != 0;

    public abstract bool IsSame(T one, T other);

    /// <summary>The options with the value that a user has typed.</summary>
    /// <exception cref="ArgumentException">The text is no such value; the message says what would be.</exception>
    public abstract T Parse(T options, OptionText text);

    /// <summary>The value as a user would type it, or null if there is none.</summary>
    public abstract string? Format(T options);

    /// <summary>What the help says of the default, or null for nothing.</summary>
    public virtual string? ShowDefault(T defaults) => Format(defaults);

    /// <summary>Writes the value as a property of a row's options.</summary>
    public abstract void Write(Utf8JsonWriter json, T options);

    /// <summary>The exact value, even one that <see cref="Check"/> refuses, or null if there is none.</summary>
    public abstract string? Store(T options);

    /// <summary>The way back from <see cref="Store"/>.</summary>
    public abstract T Restore(T options, string stored);

    /// <exception cref="ArgumentException">The value is out of range.</exception>
    public virtual void Check(T options)
    {
    }
}
