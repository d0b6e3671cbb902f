using System.Numerics;

namespace SatCluster.Cluster.Tests.Client;

public sealed class EnumerateTests : IDisposable
{
    private readonly Scratch _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("", "v -1 -2 -3 0|v -1 2 -3 0|v -1 2 3 0|v 1 2 -3 0|v 1 2 3 0", "--project", "all")]
    [InlineData("c p show 3 0\n", "v -3 0|v 3 0")]
    [InlineData("c p show 3 0\n", "v -1 2 0|v 1 2 0", "--project", "1-2", "--assume", "3")]
    [InlineData("c p show 0\n", "v 0")]
    public void Each_model_is_one_line(string comment, string models, params string[] options)
    {
        Outcome run = Enumerate($"p cnf 3 2\n{comment}-1 2 0\n2 -3 0\n", options);

        run.AssertAnswer(10, "SATISFIABLE");
        Assert.Equal(models.Split('|'), Values(run));
        Assert.Contains($"c models {models.Split('|').Length}", run.Lines);
    }

    [Fact]
    public void A_count_has_all_its_digits()
    {
        Enumerate("p cnf 300 1\n1 2 0\n", "--count").AssertAnswer(10, $"mc {new BigInteger(3) << 298}");
        Enumerate(Samples.Unsat, "--count").AssertAnswer(20, "mc 0");
    }

    [Theory]
    [InlineData("c ind 1 0\nc ind 2 0\n", "mc 3")]
    [InlineData("c p show 1 2 0\nc p optshow 1 2 3 0\nc MUST MULTIPLY BY 7 0\n", "mc 21")]
    [InlineData("c MUST MULTIPLY BY 2**64\n", "mc 221360928884514619392")]
    public void A_count_follows_the_lines_of_counting_tools(string lines, string count) =>
        Enumerate($"p cnf 4 1\n1 2 0\n{lines}", "--count").AssertAnswer(10, count);

    [Fact]
    public void A_weighted_count_is_refused_unless_the_user_chooses_the_variables()
    {
        const string Weighted = "c t wmc\np cnf 2 1\nc p weight 1 0.3 0\n1 2 0\n";

        Enumerate(Weighted, "--count").AssertError("line 3: 'c p weight' asks for a weighted count");
        Enumerate(Weighted, "--count", "--project", "all").AssertAnswer(10, "mc 3");
    }

    [Fact]
    public void PURL_keeps_the_count_and_preprocessing_says_that_it_does_not()
    {
        _folder.Write("in.cnf", "p cnf 5 2\nc p show 2 4 0\n1 2 0\n3 4 5 0\nc MUST MULTIPLY BY 5\n");

        Enumerate(Tool.Run(_folder, "simplify", "in.cnf", "--purl", "1").Output, "--count").AssertAnswer(10, "mc 20");
        Assert.Contains("the number of models changes", Tool.Run(_folder, "simplify", "in.cnf").Errors);
    }

    [Fact]
    public void Implicants_are_those_of_the_worked_example()
    {
        Outcome run = Enumerate("p cnf 5 3\n1 3 -4 0\n-1 2 -5 0\n2 3 4 0\n", "--implicants");

        run.AssertAnswer(10, "SATISFIABLE");
        Assert.Equal(["v -1 3 0", "v 1 2 0", "v 1 4 -5 0", "v 2 -4 0", "v 2 3 0", "v 3 -5 0"], Values(run));
    }

    [Fact]
    public void A_limit_ends_the_list_even_of_lines_longer_than_a_buffer()
    {
        Outcome run = Enumerate("p cnf 20000 0\n", "--limit", "3");

        run.AssertAnswer(10, "SATISFIABLE");
        Assert.Equal(3, Values(run).Distinct().Count());
        Assert.All(Values(run), line => Assert.Equal(
            $"v {string.Join(' ', Enumerable.Range(1, 20_000))} 0", line.Replace("-", "", StringComparison.Ordinal)));
    }

    [LinuxFact]
    public void An_endless_list_stops_at_a_closed_pipe_or_the_timeout()
    {
        _folder.Write("formula.cnf", "p cnf 90 0\n");

        Outcome piped = Tool.Shell(_folder, "\"$0\" enumerate formula.cnf | head -2");
        Outcome timed = Tool.Shell(_folder, "\"$0\" enumerate formula.cnf --timeout 0.3 | tail -2");

        Assert.Equal((2, ""), (piped.Lines.Length, piped.Errors));
        Assert.Equal(["c reason the time limit was reached", "s UNKNOWN"], timed.Lines);
    }

    [Theory]
    [InlineData("variable 9 is projected, but the formula has 2", "--project", "1-9")]
    [InlineData("variable 3 is assumed, but the formula has 2", "--assume", "-3")]
    [InlineData("--project takes variables", "--project", "2-1")]
    [InlineData("exclude each other", "--count", "--limit", "1")]
    [InlineData("cannot be projected", "--implicants", "--project", "1")]
    public void A_request_that_makes_no_sense_is_an_error(string cause, params string[] options) =>
        Enumerate("p cnf 2 1\n1 2 0\n", options).AssertError(cause);

    private static string[] Values(Outcome run) =>
        [.. run.Lines.Where(line => line[0] == 'v').Order(StringComparer.Ordinal)];

    private Outcome Enumerate(string formula, params string[] options) =>
        Tool.Run(_folder, ["enumerate", _folder.Write("formula.cnf", formula), .. options]);
}
