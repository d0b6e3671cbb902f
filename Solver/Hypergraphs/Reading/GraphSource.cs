using System.Text;
using System.Text.Unicode;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Input;

namespace SatCluster.Solver.Hypergraphs.Reading;

/// <summary>A graph file under the scanner, with the checks that its formats have in common.</summary>
internal sealed class GraphSource(
    Scanner scanner, ReadOptions options, List<string> warnings, CancellationToken cancellation)
{
    private readonly Dictionary<string, int> _vertices = [];
    private bool _isLatin1;

    public Scanner Scanner => scanner;

    /// <summary>Whether the user has not named the format, so that a file which fits another is ambiguous.</summary>
    public bool IsGuessed { get; init; }

    /// <summary>The names that <see cref="VertexOf"/> has met, in order.</summary>
    public List<string> Names { get; } = [];

    public CancellationToken Cancellation => cancellation;

    /// <summary>Whether a line is a comment, or a row of empty cells.</summary>
    public static bool IsRemark(string line) =>
        line.FirstOrDefault(symbol => !Cells.IsSpace(symbol) && symbol is not (',' or ';' or '"'), '#') is '#' or '%';

    /// <summary>The next line that is no remark, or null at the end.</summary>
    public string? ReadRow()
    {
        while (scanner.TrySkipLineEnd() || !scanner.Input.Peek().IsEmpty)
        {
            if (ReadLine() is var line && !IsRemark(line))
                return line;
        }

        return null;
    }

    public string ReadLine()
    {
        ReadOnlySpan<byte> bytes = scanner.ReadRestOfLine();
        if (Utf8.IsValid(bytes))
            return Encoding.UTF8.GetString(bytes);

        // These are no letters in Latin-1, and a code page that has them may use the bytes of braces within its own.
        if (bytes.ContainsAnyInRange((byte)0x80, (byte)0x9F))
            throw scanner.Error("the text is neither UTF-8 nor Latin-1; save it as UTF-8");
        if (!_isLatin1)
            Tolerate("the text is not UTF-8, so it is read as Latin-1");
        _isLatin1 = true;
        return Encoding.Latin1.GetString(bytes);
    }

    public int VertexOf(string name)
    {
        cancellation.ThrowIfCancellationRequested();
        if (_vertices.TryAdd(name, Names.Count))
        {
            Names.Add(name);
            CheckVertexCount(Names.Count);
        }

        return _vertices[name];
    }

    public bool IsNonZero(string cell) =>
        (Cells.ValueOf(cell) ?? throw scanner.Error($"expected a number, found '{cell}'")) != 0;

    /// <summary>In a format of numbers, moves past comments to the next word, and tells whether there is one.</summary>
    public bool SkipToLine()
    {
        int next;
        while ((next = scanner.SkipToWord()) is '%' or '#')
            scanner.SkipRestOfLine();
        return next != Scanner.End;
    }

    public bool HasWord() => scanner.SkipBlanks() is var next && next is not ('%' or '#') && !Scanner.EndsLine(next);

    /// <summary>Moves past the line's next word if it is one of these.</summary>
    public bool TrySkip(params ReadOnlySpan<string> words)
    {
        scanner.SkipBlanks();
        Span<byte> bytes = stackalloc byte[8];
        foreach (string word in words)
        {
            if (scanner.TrySkip(bytes[..Encoding.ASCII.GetBytes(word, bytes)]))
                return true;
        }

        return false;
    }

    public int ReadNumber(string what) =>
        scanner.SkipBlanks() is '+' or (>= '0' and <= '9') && scanner.TryReadInteger(out int number)
            ? number
            : throw scanner.Error($"expected {what}, found {scanner.QuoteWord()}");

    /// <summary>Reads a vertex numbered from 1, and returns it numbered from 0.</summary>
    public int ReadVertex(int vertexCount) => ReadNumber("a vertex") switch
    {
        0 => throw scanner.Error("there is no vertex 0: vertices are numbered from 1"),
        var vertex when vertex > vertexCount =>
            throw scanner.Error($"vertex {vertex} is beyond the {vertexCount} that the header declares"),
        var vertex => vertex - 1,
    };

    public int CheckVertexCount(int count)
    {
        int limit = Math.Min(options.MaxVariables, Bihypergraph.MostVertices);
        return count <= limit ? count : throw scanner.Error($"there are {count} vertices, but the limit is {limit}");
    }

    public void CheckEdgeCount(long declared, int read)
    {
        string counts = $"the header declares {declared} edges, but the file has {read}";
        if (read > declared)
            Tolerate(counts);
        else if (read < declared && options.Relaxed)
            Warn(counts);
        else if (read < declared)
            throw scanner.Error($"{counts}; it may be cut off (--relaxed accepts it as it is)");
    }

    public void Tolerate(string flaw) =>
        Warn(options.Strict ? throw scanner.Error($"{flaw} (an error under --strict)") : flaw);

    public void Warn(string flaw) => warnings.Add(scanner.Warning(flaw));
}
