using System.Text.Json;

namespace SatCluster.Solver.Jobs.Options;

/// <summary>The options that are the properties of one record.</summary>
/// <param name="defaults">The record with every option at its default.</param>
/// <param name="entries">In the order in which they are written.</param>
internal sealed class OptionTable<T>(T defaults, OptionEntry<T>[] entries)
    where T : class
{
    public T Defaults => defaults;

    public OptionEntry<T>[] Entries => entries;

    public OptionEntry<T>? Find(string name)
    {
        foreach (OptionEntry<T> entry in entries)
        {
            if (entry.Name == name)
                return entry;
        }

        return null;
    }

    public bool IsSet(OptionEntry<T> entry, T options) => !entry.IsSame(options, defaults);

    /// <summary>Whether rows, queries and the stored form say the value. If not, it is the default.</summary>
    public bool IsWritten(OptionEntry<T> entry, T options) =>
        (entry.IsAlwaysWritten && entry.Needs?.IsMetBy(options) != false) || IsSet(entry, options);

    /// <summary>Writes the option as a property, if it has that use and a value to say.</summary>
    public void Write(Utf8JsonWriter json, OptionEntry<T> entry, T options, OptionUse use)
    {
        if (entry.Has(use) && IsWritten(entry, options))
            entry.Write(json, options);
    }

    /// <summary>The query parameters from which <see cref="FromQuery"/> makes these options.</summary>
    public IEnumerable<KeyValuePair<string, string>> ToQuery(T options)
    {
        foreach (OptionEntry<T> entry in entries)
        {
            if (entry.Has(OptionUse.Query) && IsWritten(entry, options) && entry.Format(options) is { } text)
                yield return new(entry.Name, text);
        }
    }

    /// <summary>The options with those parameters that are this table's.</summary>
    /// <exception cref="ArgumentException">A value cannot be read, or is out of range.</exception>
    public T FromQuery(T options, IReadOnlyDictionary<string, string> query)
    {
        foreach (OptionEntry<T> entry in entries)
        {
            if (entry.Has(OptionUse.Query) && query.TryGetValue(entry.Name, out string? text))
                options = entry.Parse(options, new OptionText(entry.Name, text));
        }

        return options;
    }

    /// <exception cref="ArgumentException">An option is out of range, or lacks what it needs.</exception>
    public void Check(T options)
    {
        foreach (OptionEntry<T> entry in entries)
        {
            entry.Check(options);
            if (entry.Needs is { } needs && !needs.IsMetBy(options) && IsSet(entry, options))
                throw new ArgumentException($"The option {entry.Name} needs {needs.Query}.");
        }
    }
}
