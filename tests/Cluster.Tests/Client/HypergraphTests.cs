namespace SatCluster.Cluster.Tests.Client;

public sealed class HypergraphTests : IDisposable
{
    private const string Triangle = "a b\nb c\nc a\n";

    private readonly Scratch _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Property_S_is_explained_and_answered_with_the_set()
    {
        Outcome run = Hypergraph("E: x \"y z\"\nF: x\n", "--explain");

        run.AssertAnswer(10, "SATISFIABLE");
        Assert.Contains("c UPR, x in X: {\"y z\"} || -", run.Lines);
        Assert.Equal(["v x in", "v \"y z\" out"], run.Lines[^2..]);
    }

    [Fact]
    public void A_triangle_needs_three_colours_or_a_defect()
    {
        Hypergraph(Triangle).AssertAnswer(20, "UNSATISFIABLE");
        Hypergraph(Triangle, "--defect", "1").AssertAnswer(10, "SATISFIABLE");
        Outcome run = Hypergraph(Triangle, "--colors", "3", "--dot", "drawing.dot", "--cnf", "encoding.cnf");

        run.AssertAnswer(10, "SATISFIABLE");
        Assert.Equal("123", string.Concat(run.Lines[^3..].Select(line => line[^1]).Order()));
        Assert.Contains("v0 -- v1;", File.ReadAllText(_folder["drawing.dot"]));
        Tool.Run(_folder, "solve", "encoding.cnf").AssertAnswer(10, "SATISFIABLE");
    }

    [Fact]
    public void Weights_are_not_taken_for_vertices()
    {
        const string Weighted = "a b 0.5\nb c 1.5\nc a 2.5\n";

        Hypergraph(Weighted).AssertError("give --format text or edgelist");
        Outcome run = Hypergraph(Weighted, "--format", "edgelist");

        run.AssertAnswer(20, "UNSATISFIABLE");
        Assert.Equal(["c format edgelist", "c vertices 3"], run.Lines[..2]);
    }

    [Theory]
    [InlineData(Triangle, "two colours only", "--colours", "3", "--explain")]
    [InlineData(Triangle, "is also an input", "--dot", "graph.txt")]
    [InlineData("a b c", "a defect needs a graph", "--defect", "1")]
    [InlineData("E: a b", "only property S applies", "--colours", "3")]
    public void A_request_that_makes_no_sense_is_an_error(string graph, string cause, params string[] options) =>
        Hypergraph(graph, options).AssertError(cause);

    private Outcome Hypergraph(string graph, params string[] options) =>
        Tool.Run(_folder, ["hypergraph", _folder.Write("graph.txt", graph), .. options]);
}
