using System.Text.Json;

namespace SatCluster.Cluster.Tests.Client;

public sealed class CubeTests : IDisposable
{
    private readonly Scratch _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_file_holds_the_clauses_as_read_and_cubes_of_the_given_depth()
    {
        _folder.Write("formula.cnf", Tool.Run(_folder, "generate", "pigeonhole", "--holes", "9").Output);

        Outcome run = Tool.Run(_folder, "cube", "formula.cnf", "-o", "out.icnf", "--depth", "2");
        string[] lines = File.ReadAllLines(_folder["out.icnf"]);

        Assert.Equal((0, "p inccnf"), (run.ExitCode, lines[0]));
        Assert.Equal(File.ReadLines(_folder["formula.cnf"]).Where(line => line[0] is not ('c' or 'p')), lines[1..^4]);
        Assert.All(lines[^4..], line => Assert.Matches(@"^a -?\d+ -?\d+ 0$", line));
    }

    [Fact]
    public void An_estimate_has_a_cost_and_an_error()
    {
        Outcome run =
            Tool.Run(_folder, "cube", Samples.Example("pigeons.cnf"), "--estimate", "--samples", "3", "--json");
        JsonElement estimate = JsonDocument.Parse(run.Output).RootElement;

        Assert.Equal(3, estimate.GetProperty("samples").GetInt32());
        Assert.False(estimate.GetProperty("found_model").GetBoolean());
        Assert.True(estimate.GetProperty("ticks").GetDouble() > 0);
        Assert.InRange(estimate.GetProperty("relative_error").GetDouble(), 0, 1);
    }

    [Theory]
    [InlineData("--samples 3", "needs --estimate")]
    [InlineData("--estimate --depth 3", "does not go with --estimate")]
    [InlineData("--depth 3 --count 8", "does not go with --count")]
    [InlineData("-o formula.cnf", "also an input")]
    public void Options_that_do_not_fit_are_an_error(string options, string cause)
    {
        _folder.Write("formula.cnf", Samples.Sat);

        Tool.Run(_folder, ["cube", "formula.cnf", .. options.Split(' ')]).AssertError(cause);
    }
}
