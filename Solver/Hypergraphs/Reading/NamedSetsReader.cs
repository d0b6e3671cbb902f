using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.Unicode;
using SatCluster.Solver.Formulas.Input;

namespace SatCluster.Solver.Hypergraphs.Reading;

/// <summary>Reads the text format, in which a line is a set of names; docs/hypergraphs.md has the rules.</summary>
/// <param name="source">The file.</param>
/// <param name="mayBeHgr">Whether the format was a guess, so that a file shaped like hMETIS is ambiguous.</param>
internal sealed class NamedSetsReader(GraphSource source, bool mayBeHgr)
{
    private readonly Dictionary<string, int> _vertices = [];
    private readonly List<string> _names = [];
    private readonly List<int[]> _e = [];
    private readonly List<int[]> _f = [];
    private readonly ArrayBufferWriter<byte> _bytes = new();
    private bool _isLatin1;

    public Bihypergraph Read()
    {
        while (source.Scanner.SkipSpace() != Scanner.End)
            ReadLine(NextLine());
        if (_names.Count + _e.Count + _f.Count == 0)
            throw source.Scanner.Error("the file has no vertices and no sets");
        if (mayBeHgr && IsShapedLikeHgr())
            throw source.Scanner.Error("the first line may be a set or an hMETIS header; give --format text or hgr");

        return Bihypergraph.Of(_names.Count, _e, _f, [.. _names], source.Cancellation);
    }

    private string NextLine()
    {
        InputBuffer input = source.Scanner.Input;
        _bytes.ResetWrittenCount();
        for (int end = -1; end < 0 && input.Peek() is { IsEmpty: false } text;)
        {
            end = text.IndexOfAny((byte)'\n', (byte)'\r');
            _bytes.Write(end < 0 ? text : text[..end]);
            input.Skip(end < 0 ? text.Length : end);
        }

        if (Utf8.IsValid(_bytes.WrittenSpan))
            return Encoding.UTF8.GetString(_bytes.WrittenSpan);

        // These are no letters in Latin-1, and a code page that has them may use the bytes of braces within its own.
        if (_bytes.WrittenSpan.ContainsAnyInRange((byte)0x80, (byte)0x9F))
            throw source.Scanner.Error("the text is neither UTF-8 nor Latin-1; save it as UTF-8");
        if (!_isLatin1)
            source.Tolerate("the text is not UTF-8, so it is read as Latin-1");
        _isLatin1 = true;
        return Encoding.Latin1.GetString(_bytes.WrittenSpan);
    }

    private void ReadLine(ReadOnlySpan<char> line)
    {
        char label = ' ';
        if (line is ['E' or 'e' or 'F' or 'f' or 'V' or 'v', .. var rest] && rest.TrimStart() is [':', .. var content])
        {
            label = char.ToUpperInvariant(line[0]);
            line = content;
        }

        List<int[]> sets = ReadSets(line);
        if (sets.Count == 0 && label is 'E' or 'F')
            throw source.Scanner.Error($"'{label}:' needs its sets on the same line; the empty set is {{}}");
        if (label is ' ' or 'E')
            _e.AddRange(sets);
        if (label is ' ' or 'F')
            _f.AddRange(sets);
    }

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
                (braced ?? loose).Add(VertexOf(symbol == '"' ? ReadQuoted(ref line) : ReadBare(ref line)));
                continue;
            }

            line = line[1..];
            if (symbol == '{')
            {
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
            throw source.Scanner.Error($"'{_names[loose[0]]}' is outside the braces of its line");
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
            ? throw source.Scanner.Error($"'{name}' is not a label (E:, F: or V:); as a name it needs quotes")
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

    private int VertexOf(string name)
    {
        if (_vertices.TryAdd(name, _names.Count))
        {
            _names.Add(name);
            source.CheckVertexCount(_names.Count);
        }

        return _vertices[name];
    }

    /// <summary>Whether the first line's numbers count the lines that follow and bound their vertices.</summary>
    private bool IsShapedLikeHgr()
    {
        if (_e is not [{ Length: 2 or 3 } header, _, ..] || _e.Count != _f.Count || _names.Min(Number) < 1)
            return false;

        (int edges, int vertices) = (Number(_names[header[0]]), Number(_names[header[1]]));
        return header.Length == 3
            ? Number(_names[header[2]]) is 1 or 10 or 11 && (_e.Count - 1 == edges || _e.Count - 1L - vertices == edges)
            : _e.Count - 1 == edges && _e.Skip(1).All(set => set.All(vertex => Number(_names[vertex]) <= vertices));

        static int Number(string name) => int.TryParse(name, CultureInfo.InvariantCulture, out int value) ? value : 0;
    }
}
