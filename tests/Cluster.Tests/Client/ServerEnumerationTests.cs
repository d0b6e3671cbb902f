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

    [Fact]
    public void A_cluster_follows_the_lines_of_counting_tools()
    {
        _folder.Write("f.cnf", "p cnf 4 1\nc ind 1 2 0\n1 2 0\nc MUST MULTIPLY BY 2**3\n");

        Tool.Run(_folder, "enumerate", "f.cnf", "--count", "--server", shared.Silo.Url).AssertAnswer(10, "mc 24");
        Tool.Run(_folder, "enumerate", "f.cnf", "--count", "--server", shared.Silo.GatewayUrl)
            .AssertAnswer(10, "mc 24");
    }

    [Fact]
    public void A_model_outside_the_given_cubes_has_a_note_wherever_it_is_found()
    {
        const string Note = "none of the given cubes";
        _folder.Write("outside.icnf", "p inccnf\n1 0\n-1 2 0\na -1 0\na 1 -2 0\n");
        _folder.Write("inside.icnf", "p inccnf\n1 0\n-1 2 0\na -1 0\na 1 2 0\n");

        Outcome local = Tool.Run(_folder, "solve", "outside.icnf");
        Outcome remote = Tool.Run(_folder, "solve", "outside.icnf", "--json", "--server", shared.Silo.Url);

        local.AssertAnswer(10, "SATISFIABLE");
        Assert.Contains(Note, local.Output);
        Assert.Contains(Note, remote.Json.GetProperty("warning").GetString());
        Assert.DoesNotContain(Note, Tool.Run(_folder, "solve", "inside.icnf").Output);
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
