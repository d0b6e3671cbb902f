namespace SatCluster.Benchmark.Reports;

internal static class Markdown
{
    /// <summary>Prints a table whose first column is text and whose others are figures.</summary>
    public static void Table(string[] header, IEnumerable<string[]> rows)
    {
        Row(header);
        Row([.. header.Select((_, column) => column == 0 ? "---" : "---:")]);
        foreach (string[] row in rows)
            Row(row);
        Console.WriteLine();
    }

    public static void Paragraph(string text) => Console.WriteLine($"{text}\n");

    /// <summary>Two decimals, or a dash for a figure that could not be taken.</summary>
    public static string Number(double value) => double.IsFinite(value) ? $"{value:F2}" : "-";

    private static void Row(string[] cells) => Console.WriteLine($"| {string.Join(" | ", cells.Select(Escape))} |");

    private static string Escape(string cell) =>
        string.Concat(cell.ReplaceLineEndings(" ")
            .Select(symbol => @"\|*`<[".Contains(symbol) ? $@"\{symbol}" : $"{symbol}"));
}
