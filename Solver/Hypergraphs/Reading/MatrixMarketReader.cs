using SatCluster.Solver.Formulas.Input;

namespace SatCluster.Solver.Hypergraphs.Reading;

/// <summary>
/// Reads a square matrix in Matrix Market's format as a graph: an entry off the diagonal is an edge. The diagonal is
/// left out, as is usual for the graph of a matrix.
/// </summary>
internal static class MatrixMarketReader
{
    public static Bihypergraph Read(GraphSource source)
    {
        Scanner scanner = source.Scanner;
        string banner = scanner.SkipSpace() == '%' ? source.ReadLine() : "";
        source.SkipToLine();
        int size = source.CheckVertexCount(source.ReadNumber("the number of rows"));
        if (source.ReadNumber("the number of columns") is var columns && columns != size)
            throw scanner.Error($"the matrix has {size} rows and {columns} columns, but that of a graph is square");

        var edges = new EdgeSet(source);
        int entries = 0, diagonal = 0;
        long declared;
        if (source.HasWord() || !Says("array"))
        {
            declared = source.ReadNumber("the number of entries");
            for (; source.SkipToLine(); scanner.SkipRestOfLine(), entries++)
                Add(source.ReadVertex(size), source.ReadVertex(size));
        }
        else
        {
            // Values come by columns, and under a symmetry only those from the diagonal down.
            int offset = Says("skew") ? 1 : 0;
            bool isTriangle = !Says("general");
            declared = isTriangle ? (long)size * (size + 1 - (2 * offset)) / 2 : (long)size * size;
            for (int column = 0, row = offset; source.SkipToLine(); entries++)
            {
                if (entries == declared)
                    throw scanner.Error($"the matrix has only {declared} values, but {scanner.QuoteWord()} follows");
                if (Array.Exists(Cells.Split(source.ReadLine()), source.IsNonZero))
                    Add(row, column);
                if (++row == size)
                    (column, row) = (column + 1, isTriangle ? column + 1 + offset : 0);
            }
        }

        source.CheckEdgeCount(declared, entries);
        if (diagonal > 0)
            source.Warn($"the diagonal is no part of the graph, so its {diagonal} entries are left out");
        return edges.Numbered(size);

        bool Says(string word) => banner.Contains(word, StringComparison.OrdinalIgnoreCase);

        void Add(int row, int column)
        {
            if (row == column)
                diagonal++;
            else
                edges.Add(row, column);
        }
    }
}
