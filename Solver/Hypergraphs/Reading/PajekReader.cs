using System.Globalization;
using SatCluster.Solver.Formulas.Input;

namespace SatCluster.Solver.Hypergraphs.Reading;

/// <summary>Reads a Pajek network: <c>*Vertices N</c> with their labels, then sections of edges or arcs.</summary>
internal static class PajekReader
{
    public static Bihypergraph Read(GraphSource source)
    {
        var edges = new EdgeSet(source);
        string?[]? labels = null;
        string section = "";
        while (source.ReadRow() is { } row)
        {
            string[] cells = Cells.Split(row, row.Contains(' ') ? ' ' : Cells.DelimiterOf(row));
            if (cells is [['*', ..] heading, ..])
            {
                section = heading.ToUpperInvariant();
                if (section == "*VERTICES" && labels is null)
                    labels = new string[source.CheckVertexCount(Number(cells, 1, 0, int.MaxValue))];
                else if (section is not ("*NETWORK" or "*EDGES" or "*ARCS" or "*EDGESLIST" or "*ARCSLIST"))
                    throw source.Scanner.Error($"the section {heading} cannot be read here");
            }
            else if (labels is null)
            {
                throw source.Scanner.Error("expected '*Vertices' and their number");
            }
            else if (section == "*VERTICES")
            {
                labels[Vertex(cells, 0)] = cells.ElementAtOrDefault(1);
            }
            else
            {
                int end = section.EndsWith("LIST", StringComparison.Ordinal) ? cells.Length : 2;
                for (int index = 1; index < end; index++)
                    edges.Add(Vertex(cells, 0), Vertex(cells, index));
            }
        }

        return labels is null
            ? throw source.Scanner.Error("the file has no vertices")
            : edges.Numbered(labels.Length).Labelled(labels);

        int Vertex(string[] cells, int index) => Number(cells, index, 1, labels!.Length) - 1;

        int Number(string[] cells, int index, int least, int most) =>
            int.TryParse(cells.ElementAtOrDefault(index), CultureInfo.InvariantCulture, out int number)
            && number >= least && number <= most
                ? number
                : throw source.Scanner.Error($"expected a number from {least} to {most} as word {index + 1}");
    }
}
