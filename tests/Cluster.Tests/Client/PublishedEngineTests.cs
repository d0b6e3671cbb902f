using System.Text.Json;
using SatCluster.Solver.Research.Generators;

namespace SatCluster.Cluster.Tests.Client;

public sealed class PublishedEngineTests : IDisposable
{
    private readonly Scratch _folder = new();

    public PublishedEngineTests() =>
        _folder.Write("f.cnf", "p cnf 4 6\n1 2 0\n-1 -2 0\n3 4 0\n-3 -4 0\n3 -4 0\n-3 4 0\n");

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_trace_and_the_counts_are_comments_before_the_answer()
    {
        Outcome run = Tool.Run(_folder, "solve", "f.cnf", "--engine", "horn2sat", "--trace", "--proof", "proof");

        run.AssertAnswer(20, "UNSATISFIABLE");
        Assert.Equal("c split: try 1", run.Lines[0]);
        Assert.Contains("c method horn2sat", run.Lines);
        Assert.Contains("c rule cut 1", run.Lines);
        Assert.Equal(0, Tool.Run(_folder, "check", "f.cnf", "--proof", "proof").ExitCode);
    }

    [Fact]
    public void Beside_a_row_the_trace_goes_to_standard_error()
    {
        Outcome run = Tool.Run(_folder, "solve", "f.cnf", "--engine", "slur", "--trace", "--json");

        Assert.Equal((0, "unknown"), (run.ExitCode, run.Json.GetProperty("status").GetString()));
        Assert.Equal(2, run.Json.GetProperty("rules").GetProperty("lookahead").GetInt32());
        Assert.StartsWith("c lookahead: try -1\n", run.Errors, StringComparison.Ordinal);
    }

    [Fact]
    public void A_reused_row_keeps_its_counts_and_another_level_is_solved_anew()
    {
        JsonElement first = Batch("1"), again = Batch("1"), other = Batch("2");

        Assert.Equal([false, true, false], new[] { first, again, other }.Select(IsReused));
        Assert.Equal("solve-rem-lit", again.GetProperty("method").GetString());
        Assert.Equal(1, first.GetProperty("rules").GetProperty("removal").GetInt32());
        Assert.Equal(first.GetProperty("rules").GetRawText(), again.GetProperty("rules").GetRawText());
        Assert.Equal(2, other.GetProperty("options").GetProperty("purl").GetInt32());

        static bool IsReused(JsonElement row) => row.GetProperty("reused").GetBoolean();

        JsonElement Batch(string level)
        {
            string[] flags = ["--out", "r.jsonl", "--data", "store", "--engine", "solve-rem-lit", "--purl", level];
            Assert.Equal(0, Tool.Run(_folder, ["batch", "f.cnf", .. flags]).ExitCode);
            return JsonElement.Parse(File.ReadAllText(_folder["r.jsonl"]));
        }
    }

    [Theory]
    [InlineData("solve f.cnf --engine clausewise --proof p", "gives no proof")]
    [InlineData("solve f.cnf --trace", "--trace needs --engine")]
    [InlineData("solve f.cnf --engine slur --purl 2", "--purl needs --engine solve-rem-lit")]
    [InlineData("generate sudoku", "FAMILY is one of random")]
    [InlineData("generate cut --holes 3", "cut takes --blocks; not --holes")]
    [InlineData("generate random --variables 2", "needs as many variables")]
    public void A_request_that_cannot_be_met_is_one_clear_error(string arguments, string cause) =>
        Tool.Run(_folder, arguments.Split(' ')).AssertError(cause);

    [Fact]
    public void The_first_line_of_a_generated_formula_repeats_it()
    {
        Outcome first = Tool.Run(_folder, "generate", "planted", "--variables", "50", "--seed", "-7", "--shuffle");

        Assert.Equal("p cnf 50 213", first.Lines[1]);
        Assert.Equal(first, Tool.Run(_folder, first.Lines[0].Split(' ')[2..]));
    }

    [Fact]
    public void The_help_names_every_family_and_size()
    {
        string help = Tool.Run(_folder, "generate", "--help").Output;

        Assert.All(Family.All, family =>
        {
            Assert.Contains(family.Name, help);
            Assert.All(family.Sizes, size => Assert.Contains($"--{size.Name} ", help));
        });
    }
}
