using System.Text.RegularExpressions;
using SatCluster.Solver.Formulas.Input;

namespace SatCluster.Solver.Hypergraphs.Reading;

/// <summary>
/// Reads an edge on each line: two names, and then weights or other data, which are skipped. A header row may say which
/// columns hold the names.
/// </summary>
internal sealed partial class EdgeListReader(GraphSource source)
{
    /// <summary>A title and some notes may stand above a header.</summary>
    private const int RowsWithHeader = 5;

    private readonly EdgeSet _edges = new(source);
    private (int From, int To)? _columns;
    private char? _delimiter;
    private int _width;

    public static bool HasHeader(string start) => start.Split('\n').Where(line => !GraphSource.IsRemark(line))
        .Take(RowsWithHeader).Any(line => ColumnsOf(line) is not null);

    public Bihypergraph Read()
    {
        Scanner scanner = source.Scanner;
        List<(long Line, string Text)> top = [];
        while (_columns is null && top.Count < RowsWithHeader && source.ReadRow() is { } row)
        {
            top.Add((scanner.Line, row));
            _columns = ColumnsOf(row);
        }

        if (_columns is not null)
        {
            _delimiter = Cells.DelimiterOf(top[^1].Text);
            if (top.Count > 1)
                source.Tolerate("the text above this header row is skipped");
            top.Clear();
        }

        long reached = scanner.Line;
        foreach ((long line, string row) in top)
        {
            scanner.Line = line;
            Add(row);
        }

        for (scanner.Line = reached; source.ReadRow() is { } row;)
            Add(row);
        if (_columns is null)
            Lookalikes.CheckTitle(source);
        return _edges.Named();
    }

    private static (int From, int To)? ColumnsOf(string row)
    {
        string[] cells = Cells.Split(row);
        int from = Array.FindIndex(cells, FromHeading().IsMatch), to = Array.FindIndex(cells, ToHeading().IsMatch);
        bool isSet = row.Contains('{') || cells is [[_, ':', ..], ..];
        return from >= 0 && to >= 0 && !isSet ? (from, to) : null;
    }

    private void Add(string row)
    {
        // NetworkX ends a line with a dictionary, whose commas and blanks part nothing.
        row = Data().Replace(row, "");
        string[] cells = Cells.Split(row, _delimiter ?? Cells.DelimiterOf(row));

        // Without a header, tabs may only line the columns up.
        if (_columns is null)
            cells = Array.FindAll(cells, cell => cell.Length > 0);
        (int from, int to) = _columns ?? (0, 1);
        string u = cells.ElementAtOrDefault(from) ?? "", v = cells.ElementAtOrDefault(to) ?? "";
        if (u.Length == 0)
            throw source.Scanner.Error($"column {from + 1} has no vertex");

        int vertex = source.VertexOf(u);
        if (v.Length == 0)
        {
            if (cells.Length > Math.Max(from, to) + 1)
                source.Tolerate($"'{u}' has data but no second vertex, so it is read as a vertex alone");
            return;
        }

        _edges.Add(vertex, source.VertexOf(v));
        if (source.IsGuessed && _columns is null && _width != 0 && cells.Length != _width)
            throw source.Scanner.Error("lines differ in length, so they may be sets; give --format edgelist or text");
        _width = cells.Length;
    }

    [GeneratedRegex(@"(?i)\A(?:source|src|from)(?:[ _]?(?:node|vertex|id))*\z")]
    private static partial Regex FromHeading();

    [GeneratedRegex(@"(?i)\A(?:target|dst|destination|to)(?:[ _]?(?:node|vertex|id))*\z")]
    private static partial Regex ToHeading();

    [GeneratedRegex(@"[\s,;]""?\{(?:\}|['""]).*")]
    private static partial Regex Data();
}
