using SatCluster.Solver.Formulas.Input;

namespace SatCluster.Solver.Hypergraphs.Reading;

/// <summary>Reads a graph that has a row for each vertex: of its neighbours, or of a matrix.</summary>
internal static class AdjacencyReader
{
    /// <summary>A row is a vertex and its neighbours. An edge may be listed from one end or both.</summary>
    public static Bihypergraph ReadLists(GraphSource source)
    {
        var edges = new EdgeSet(source);
        while (source.ReadRow() is { } row)
        {
            if (row.Contains('{'))
                throw source.Scanner.Error("this looks like a multiline adjacency list; save it as an edge list");

            // People write "a: b, c".
            int colon = $"{row} ".IndexOf(": ", StringComparison.Ordinal);
            string[] cells = colon > 0
                ? [row[..colon].Trim(), .. Cells.Split(row[(colon + 1)..])]
                : Cells.Split(row);
            int[] vertices = [.. cells.Where(cell => cell.Length > 0).Select(source.VertexOf)];
            foreach (int neighbour in vertices.Skip(1))
                edges.Add(vertices[0], neighbour);
        }

        return edges.Named();
    }

    /// <summary>A number other than 0 is an edge. The top row, the left column or both may name the vertices.</summary>
    public static Bihypergraph ReadMatrix(GraphSource source)
    {
        List<(long Line, string[] Cells)> rows = [];
        while (source.ReadRow() is { } text)
            rows.Add((source.Scanner.Line, Cells.Split(text)));
        if (rows.Count == 0)
            throw source.Scanner.Error("the file has no vertices");

        string[] top = rows[0].Cells;
        int width = rows[^1].Cells.Length;
        bool hasTop = rows.Count == width + 1
            || (rows.Count == width && (top.Length < width || !Cells.IsNumber(top[0])));
        int size = source.CheckVertexCount(hasTop ? rows.Count - 1 : rows.Count), left = width - size;
        if (left is not (0 or 1) || (hasTop && top.Length < size))
            throw source.Scanner.Error($"the matrix has {rows.Count} rows and {width} columns, but it must be square");

        rows = rows[^size..];
        string[]? names = hasTop ? top[^size..] : left == 1 ? [.. rows.Select(row => row.Cells[0])] : null;
        if (names is not null && names.Where(name => name.Length > 0).Select(source.VertexOf).Distinct().Count() < size)
            throw source.Scanner.Error("the names of the vertices are not all different");

        var edges = new EdgeSet(source);
        foreach ((int vertex, (long line, string[] cells)) in rows.Index())
        {
            source.Cancellation.ThrowIfCancellationRequested();
            source.Scanner.Line = line;
            if (cells.Length != width)
                throw source.Scanner.Error($"this row has {cells.Length} cells, but the last has {width}");
            if (left == 1 && cells[0] != names![vertex])
                throw source.Scanner.Error($"row '{cells[0]}' is in the place of column '{names[vertex]}'");
            for (int other = 0; other < size; other++)
            {
                if (source.IsNonZero(cells[left + other]))
                    edges.Add(vertex, other);
            }
        }

        return names is null ? edges.Numbered(size) : edges.Named();
    }
}
