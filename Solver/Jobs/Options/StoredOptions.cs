using System.Text;

namespace SatCluster.Solver.Jobs.Options;

/// <summary>
/// Solving options as stores and messages hold them: <c>name=value</c> between ampersands, in the table's order.
/// Equal options give equal text, by which a repeated submission is known.
/// </summary>
internal static class StoredOptions
{
    public static string Write(SolveOptions options)
    {
        OptionTable<SolveOptions> table = OptionTables.Solving;
        var text = new StringBuilder(capacity: 128);
        foreach (OptionEntry<SolveOptions> entry in table.Entries)
        {
            if (table.IsWritten(entry, options) && entry.Store(options) is { } value)
            {
                text.Append(text.Length == 0 ? "" : "&").Append(entry.Name).Append('=')
                    .Append(value.Replace("%", "%25").Replace("&", "%26"));
            }
        }

        return text.ToString();
    }

    /// <exception cref="InvalidDataException">An option is unknown, or its value is damaged.</exception>
    public static SolveOptions Read(string text)
    {
        SolveOptions options = OptionTables.Solving.Defaults;
        foreach (string pair in text.Split('&'))
        {
            string[] parts = pair.Split('=', 2);
            OptionEntry<SolveOptions> entry = OptionTables.Solving.Find(parts[0])
                ?? throw new InvalidDataException($"A job's option '{parts[0]}' needs a newer satcluster.");
            try
            {
                options = parts is [_, var value]
                    ? entry.Restore(options, value.Replace("%26", "&").Replace("%25", "%"))
                    : throw new FormatException("It has no value.");
            }
            catch (Exception cause) when (cause is FormatException or OverflowException)
            {
                throw new InvalidDataException($"A job's stored option '{entry.Name}' is damaged.", cause);
            }
        }

        return options;
    }
}
