using SatCluster.Solver.Formulas.Input;

namespace SatCluster.Solver.Hypergraphs.Reading;

/// <summary>Reads the text format, in which a line is a set of names; docs/hypergraphs.md has the rules.</summary>
/// <param name="source">The file.</param>
/// <param name="isTable">Whether a spreadsheet saved it, so that a blank within a cell parts nothing.</param>
internal sealed class NamedSetsReader(GraphSource source, bool isTable)
{
    private readonly List<int[]> _e = [];
    private readonly List<int[]> _f = [];

    // Labels and braces belong to this format alone.
    private bool _isCertain = !source.IsGuessed;

    public Bihypergraph Read()
    {
        while (source.Scanner.SkipSpace() != Scanner.End)
            ReadLine(source.ReadLine());
        if (source.Names.Count + _e.Count + _f.Count == 0)
            throw source.Scanner.Error("the file has no vertices and no sets");
        if (!_isCertain)
            new Lookalikes(source, _e).Check();

        return Bihypergraph.Of(source.Names.Count, _e, _f, [.. source.Names], source.Cancellation);
    }

    private void ReadLine(ReadOnlySpan<char> line)
    {
        char label = ' ';
        if (line is ['E' or 'e' or 'F' or 'f' or 'V' or 'v', .. var rest] && rest.TrimStart() is [':', .. var content])
        {
            label = char.ToUpperInvariant(line[0]);
            line = content;
            _isCertain = true;
        }

        List<int[]> sets = isTable && ReadCells(line.ToString()) is { } cells ? [cells] : ReadSets(line);
        if (sets.Count == 0 && label is 'E' or 'F')
            throw source.Scanner.Error($"'{label}:' needs its sets on the same line; the empty set is {{}}");
        if (label is ' ' or 'E')
            _e.AddRange(sets);
        if (label is ' ' or 'F')
            _f.AddRange(sets);
    }

    /// <summary>The set that a row of cells is, or null if the line is something else.</summary>
    private int[]? ReadCells(string line) =>
        Cells.DelimiterOf(line) is not ' ' and var delimiter && !line.Contains('{') && !GraphSource.IsRemark(line)
            ? [.. Cells.Split(line, delimiter).Where(cell => cell.Length > 0).Select(source.VertexOf)]
            : null;

    /// <summary>The sets in braces, or else the one set that the whole line is.</summary>
    private List<int[]> ReadSets(ReadOnlySpan<char> line)
    {
        List<int[]> sets = [];
        List<int> loose = [];
        List<int>? braced = null;
        while (line is [var symbol and not ('#' or '%'), ..])
        {
            if (!SetText.EndsName(symbol) || symbol == '"')
            {
                (braced ?? loose).Add(source.VertexOf(symbol == '"' ? ReadQuoted(ref line) : ReadBare(ref line)));
                continue;
            }

            line = line[1..];
            if (symbol == '{')
            {
                _isCertain = true;
                braced = braced is null ? [] : throw source.Scanner.Error("a set cannot hold another set");
            }
            else if (symbol == '}')
            {
                sets.Add([.. braced ?? throw source.Scanner.Error("'}' closes no set")]);
                braced = null;
            }
        }

        if (braced is not null)
            throw source.Scanner.Error("'{' is not closed on its line");
        if (sets.Count > 0 && loose.Count > 0)
            throw source.Scanner.Error($"'{source.Names[loose[0]]}' is outside the braces of its line");
        return loose.Count > 0 ? [[.. loose]] : sets;
    }

    private string ReadBare(ref ReadOnlySpan<char> line)
    {
        int length = 1;
        while (length < line.Length && !SetText.EndsName(line[length]))
            length++;
        string name = line[..length].ToString();
        line = line[length..];
        return name is [.., ':'] or "-" or "--" or "->"
            ? throw source.Scanner.Error($"'{name}' is not a label (E:, F: or V:); as a name it needs quotes" +
                (name is [.., ':'] ? ", and an adjacency list needs --format adjlist" : ""))
            : name;
    }

    /// <summary>Two quotes in a row stand for one.</summary>
    private string ReadQuoted(ref ReadOnlySpan<char> line)
    {
        int end = 0;
        do
        {
            int length = line[(end + 1)..].IndexOf('"');
            end += length >= 0 ? length + 2 : throw source.Scanner.Error("a quote is not closed on its line");
        }
        while (line[end..] is ['"', ..]);

        string name = line[1..(end - 1)].ToString().Replace("\"\"", "\"", StringComparison.Ordinal);
        line = line[end..];
        return name.Length > 0 ? name : throw source.Scanner.Error("a name cannot be empty");
    }
}
