using System.CommandLine;
using System.Text;
using SatCluster.Solver.Jobs.Options;

namespace SatCluster.Silo.CommandLine;

/// <summary>A command's flags for some of the options in a table.</summary>
internal sealed class TableFlags<T>
    where T : class
{
    private readonly OptionTable<T> _table;
    private readonly List<OptionEntry<T>> _entries = [];
    private readonly List<Option> _flags = [];

    /// <param name="command">The command to add them to.</param>
    /// <param name="table">The options.</param>
    /// <param name="use">It takes those that have this use.</param>
    /// <param name="names">It also takes these.</param>
    public TableFlags(Command command, OptionTable<T> table, OptionUse use, params string[] names)
    {
        _table = table;
        foreach (OptionEntry<T> entry in table.Entries)
        {
            if (!entry.Has(use) && Array.IndexOf(names, entry.Name) < 0)
                continue;

            _entries.Add(entry);
            _flags.Add(entry is SwitchOption<T> toggle
                ? command.Switch(FlagOf(toggle.IsOn(table.Defaults) ? "--no-" : "--", entry), entry.Help)
                : command.Valued(FlagOf("--", entry), entry.ValueName ?? "VALUE", HelpOf(entry)));
        }
    }

    public Option[] All => [.. _flags];

    /// <summary>The flag of the option with that name.</summary>
    public Option this[string name] => _flags[_entries.IndexOf(_table.Find(name)!)];

    /// <summary>The defaults, changed by the flags that are given.</summary>
    public T From(ParseResult parsed)
    {
        T options = _table.Defaults;
        for (int index = 0; index < _flags.Count; index++)
        {
            if (!parsed.Has(_flags[index]))
                continue;

            options = _entries[index] is SwitchOption<T> toggle
                ? toggle.Turn(options, !toggle.IsOn(_table.Defaults))
                : _entries[index].Parse(options, parsed.Given((Option<string>)_flags[index])!);
        }

        // A flag that has no effect is a mistake even with its default value.
        for (int index = 0; index < _flags.Count; index++)
        {
            if (_entries[index].Needs is { } needs && !needs.IsMetBy(options) && parsed.Has(_flags[index]))
                throw new UsageException($"{_flags[index].Name} needs {needs.Flag}");
        }

        return options;
    }

    private static string FlagOf(string prefix, OptionEntry<T> entry)
    {
        var flag = new StringBuilder(prefix);
        foreach (char letter in entry.Name)
            flag.Append(letter == '_' ? '-' : letter);
        return flag.ToString();
    }

    private string HelpOf(OptionEntry<T> entry) =>
        (entry.DefaultHelp ?? entry.ShowDefault(_table.Defaults)) is { } usual
            ? entry.Help + " [default: " + usual + "]"
            : entry.Help;
}
