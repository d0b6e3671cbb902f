using SatCluster.Cluster.Tests.Serving;

namespace SatCluster.Cluster.Tests.Client;

[Collection(SharedSilo.Name)]
public sealed class ServerEnumerationTests(SharedSilo shared) : IDisposable
{
    private readonly Scratch _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Enumerate_lists_over_http_and_counts_as_an_orleans_client()
    {
        string queens = Samples.Example("queens.cnf");

        Outcome listed = Tool.Run(_folder, "enumerate", queens, "--server", shared.Silo.Url);
        Outcome counted = Tool.Run(_folder, "enumerate", queens, "--server", shared.Silo.GatewayUrl, "--count");

        listed.AssertAnswer(10, "SATISFIABLE");
        Assert.Equal(92, listed.Lines.Where(line => line[0] == 'v').Distinct().Count());
        counted.AssertAnswer(10, "mc 92");
    }

    [Theory]
    [InlineData("3", 20, "UNSATISFIABLE")]
    [InlineData("4", 10, "SATISFIABLE")]
    public void Hypergraph_has_the_cluster_solve_its_encoding(string colours, int exitCode, string answer)
    {
        _folder.Write("wheel", "{a b} {b c} {c d} {d e} {e a} {x a} {x b} {x c} {x d} {x e}");

        Tool.Run(_folder, "hypergraph", "wheel", "--colours", colours, "--server", shared.Silo.Url)
            .AssertAnswer(exitCode, answer);
    }
}
