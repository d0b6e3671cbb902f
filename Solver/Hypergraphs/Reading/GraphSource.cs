using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Input;

namespace SatCluster.Solver.Hypergraphs.Reading;

/// <summary>A graph file under the scanner, with the checks that its formats have in common.</summary>
internal sealed class GraphSource(
    Scanner scanner, ReadOptions options, List<string> warnings, CancellationToken cancellation)
{
    public Scanner Scanner => scanner;

    public CancellationToken Cancellation => cancellation;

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

    public void CheckEdgeCount(int declared, int read)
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
