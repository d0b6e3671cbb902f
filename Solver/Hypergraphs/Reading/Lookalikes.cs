using System.Globalization;
using SatCluster.Solver.Formulas.Input;

namespace SatCluster.Solver.Hypergraphs.Reading;

/// <summary>
/// Judges whether plain lines of names, read as sets for want of a sign, have the shape of another format. A shape that
/// sets hardly ever have is an error. One that they may well have is a warning.
/// </summary>
internal sealed class Lookalikes
{
    private const int NoNumber = -1;

    private readonly GraphSource _source;
    private readonly List<int[]> _rows;
    private readonly int[] _numbers;

    /// <param name="source">The file, read to its end.</param>
    /// <param name="rows">Its lines, with the names in their order and with their repeats.</param>
    public Lookalikes(GraphSource source, List<int[]> rows)
    {
        (_source, _rows) = (source, rows);
        _numbers = [.. source.Names.Select(name =>
            int.TryParse(name, NumberStyles.None, CultureInfo.InvariantCulture, out int number) ? number : NoNumber)];
    }

    /// <summary>The first line as numbers, if it may be a header.</summary>
    private int[] Header => _rows is [{ Length: <= 4 } first, _, ..] && first.All(vertex => _numbers[vertex] >= 0)
        ? Array.ConvertAll(first, vertex => _numbers[vertex])
        : [];

    private IEnumerable<int[]> Body => Rows.Skip(1);

    private IEnumerable<int[]> Rows => _rows.Select(row =>
    {
        _source.Cancellation.ThrowIfCancellationRequested();
        return row;
    });

    /// <summary>Warns of words at the top of a file in which every other vertex is a number.</summary>
    public static void CheckTitle(GraphSource source)
    {
        int words = source.Names.TakeWhile(name => !Cells.IsNumber(name)).Count();
        if (words > 0 && source.Names.Count - words > 2 && source.Names.Skip(words).All(Cells.IsNumber))
        {
            source.Warn($"'{source.Names[0]}' is read as a vertex, though the later ones are numbers; " +
                "if its line is a title or a header, start it with #");
        }
    }

    public void Check()
    {
        bool isRudy = Header is [var vertices, var edges] && Counts(edges, vertices);
        (bool Fits, string What, string Format)[] others =
        [
            (IsMatrix(), "an adjacency matrix", "matrix"),
            (IsHgr(), "an hMETIS hypergraph", "hgr"),
            (IsMetis(), "a METIS graph", "metis"),
            (Header is [var rows, var columns, var count] && rows == columns && Counts(count, rows), "a matrix", "mtx"),
            (isRudy && (_rows[1].Length == 3 || _rows[0][0] == _rows[0][1]), "edges after their counts", "rudy"),
            (IsAdjacencyList(), "an adjacency list", "adjlist"),
            (HasWeights(), "edges with weights", "edgelist"),
        ];
        if (Array.FindAll(others, other => other.Fits) is { Length: > 0 } fitting)
        {
            throw _source.Scanner.Error(
                $"the lines may be sets, or {string.Join(", or ", fitting.Select(other => other.What))}; " +
                $"give --format text or {string.Join(" or ", fitting.Select(other => other.Format))}");
        }

        if (isRudy)
            Doubt("edges after their counts", "rudy");
        else if (Rows.All(row => row.Length == 3 && _numbers[row[2]] != NoNumber))
            Doubt("edges with weights", "edgelist");
        else if (Rows.Any(row => row.Length == 1) || (Rows.Any(row => row.Length > 2) && EveryVertexLeadsOneRow()))
            Doubt("an adjacency list", "adjlist");
        CheckTitle(_source);
    }

    private void Doubt(string what, string format) =>
        _source.Tolerate($"the lines are read as sets, but may be {what}; give --format text or {format}");

    private bool Counts(int edges, int vertices) => edges == _rows.Count - 1
        && Body.All(row => row.Length is 2 or 3 && row.Take(2).All(vertex => (uint)_numbers[vertex] <= vertices));

    private bool IsHgr() => _numbers.All(number => number > 0) && Header switch
    {
        [var edges, var vertices] => _rows.Count - 1 == edges && _numbers.Max() <= Math.Max(edges, vertices)
            && Body.All(row => row.All(vertex => _numbers[vertex] <= vertices)),
        [var edges, var vertices, 1 or 10 or 11] => _rows.Count - 1 == edges || _rows.Count - 1L - vertices == edges,
        _ => false,
    };

    /// <summary>The empty lines of vertices with no neighbour are gone, so there may be fewer rows.</summary>
    private bool IsMetis()
    {
        if (Header is not [var vertices, var edges, .. var rest] || _rows.Count - 1 > vertices)
            return false;

        int format = rest.FirstOrDefault();
        long perVertex = (format / 100) + (rest is [_, var weights] ? weights : format / 10 % 10);
        return format is 0 or 1 or 10 or 11 or 100 or 101 or 110 or 111 && !_numbers.Contains(NoNumber)
            && Body.Sum(row => row.Length - perVertex) == 2L * edges * (1 + (format % 10))
            && (format > 0 || _rows.Count - 1 == vertices || Body.Any(row => row.Length != 2));
    }

    /// <summary>A square of numbers, perhaps with labels, in which a row repeats one, as a set would not.</summary>
    private bool IsMatrix() => _rows.Count > 2 && Math.Abs(_rows[^1].Length - _rows.Count) <= 1
        && Body.All(row => row.Length == _rows[^1].Length && row.Skip(1).All(IsNumber))
        && Body.Count(row => row.Length > 2 && row.Distinct().Count() < row.Length) * 2 >= _rows.Count - 1
        && Body.All(row => row.Any(vertex => IsNumber(vertex) && !_source.IsNonZero(_source.Names[vertex])));

    /// <summary>Some vertex has no neighbour left to list, or every edge is listed from both ends.</summary>
    private bool IsAdjacencyList()
    {
        if (_rows.Count < 2 || Rows.All(row => row.Length == 2) || !EveryVertexLeadsOneRow())
            return false;
        if (Rows.Any(row => row.Length == 1))
            return true;

        HashSet<(int, int)> arcs = [.. Rows.SelectMany(row => row.Skip(1).Select(neighbour => (row[0], neighbour)))];
        return Rows.All(row => row.Skip(1).All(neighbour => arcs.Contains((neighbour, row[0]))));
    }

    private bool EveryVertexLeadsOneRow() =>
        _rows.Count == _numbers.Length && Rows.DistinctBy(row => row[0]).Count() == _rows.Count;

    /// <summary>A third column of fractions, negative numbers, repeats, or numbers after words.</summary>
    private bool HasWeights()
    {
        IEnumerable<int[]> rows = _rows.Count > 2 && !_rows[0].Any(IsNumber) ? Body : Rows;
        return rows.All(row => row.Length >= 2 && row.Skip(2).All(IsNumber))
            && (rows.Any(row => row.Skip(2).Any(vertex => _numbers[vertex] == NoNumber))
                || (rows.All(row => row.Length == 3)
                    && (rows.Any(row => row[2] == row[0] || row[2] == row[1]) || !rows.Any(row => IsNumber(row[0])))));
    }

    private bool IsNumber(int vertex) => _numbers[vertex] != NoNumber || Cells.IsNumber(_source.Names[vertex]);
}
