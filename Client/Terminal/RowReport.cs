using SatCluster.Silo.Rows;

namespace SatCluster.Client.Terminal;

/// <summary>A result row on standard output, as one line of JSON.</summary>
internal static class RowReport
{
    public static void Print(ResultRow row)
    {
        using var output = new StandardOutput();
        using var writer = new JsonLinesWriter(output);
        writer.Write(row);
    }
}
