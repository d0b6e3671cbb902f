using System.Text;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Hypergraphs;
using SatCluster.Solver.Hypergraphs.Reading;

namespace SatCluster.Solver.Tests.Hypergraphs;

/// <summary>Bihypergraphs to and from short strings.</summary>
internal static class GraphText
{
    public static Bihypergraph Read(string text, string name = "g", GraphReader? reader = null) =>
        (reader ?? new GraphReader(ReadOptions.Default))
            .Read(new MemoryStream(Encoding.UTF8.GetBytes(text)), name, CancellationToken.None);

    public static string Show(Bihypergraph graph) => $"{graph.VertexCount}: {SetText.Of(graph, graph.E)}" +
        (graph.IsPlain ? "" : $" || {SetText.Of(graph, graph.F)}");
}
