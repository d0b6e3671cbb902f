using SatCluster.Solver.Formulas.Input;

namespace SatCluster.Solver.Hypergraphs.Reading;

/// <summary>
/// Reads nauty's graph6: the number of vertices and then the upper triangle of the adjacency matrix by columns, with
/// six bits in each character from '?' on.
/// </summary>
internal static class Graph6Reader
{
    private const string Header = ">>graph6<<";

    /// <summary>Whether a file has nothing but such characters, and as many as its first line needs.</summary>
    public static bool Fits(string start, bool isWhole) =>
        start.All(symbol => symbol is '\n' or (>= '?' and <= '~')) && start.Split('\n')[0] is { Length: > 1 } line
        && (LengthOf(line, out _, out _) == line.Length || (!isWhole && line[0] == '~'));

    public static Bihypergraph Read(GraphSource source)
    {
        Scanner scanner = source.Scanner;
        scanner.SkipSpace();
        string line = source.ReadLine().Replace(Header, "", StringComparison.Ordinal).Trim().TrimEnd('\u001A');
        long length = LengthOf(line, out int size, out int start);
        if (line.Length != length || line.AsSpan().ContainsAnyExceptInRange('?', '~'))
            throw scanner.Error("this line is no graph in graph6, or is cut off");
        if (scanner.SkipSpace() is not (Scanner.End or Scanner.ControlZ))
            throw scanner.Error("the file holds more than one graph");

        var edges = new EdgeSet(source);
        long bit = 0;
        for (int column = 1; column < size; column++)
        {
            source.Cancellation.ThrowIfCancellationRequested();
            for (int row = 0; row < column; row++, bit++)
            {
                if (((line[start + (int)(bit / 6)] - '?') & (32 >> (int)(bit % 6))) != 0)
                    edges.Add(row, column);
            }
        }

        return edges.Numbered(source.CheckVertexCount(size));
    }

    /// <summary>The length that a line with this start must have. Over 258,047 vertices would fit no line.</summary>
    private static long LengthOf(string line, out int size, out int start)
    {
        (size, start) = line switch
        {
            ['~', var high, var middle, var low, ..] => (((high - '?') << 12) + ((middle - '?') << 6) + low - '?', 4),
            [var only, ..] => (only - '?', 1),
            _ => (0, 1),
        };
        return start + ((((long)size * (size - 1) / 2) + 5) / 6);
    }
}
