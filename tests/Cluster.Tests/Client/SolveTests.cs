using System.Text.Json;

namespace SatCluster.Cluster.Tests.Client;

public sealed class SolveTests : IDisposable
{
    private readonly Scratch _folder = new();

    public SolveTests()
    {
        _folder.Write("sat.cnf", Samples.Sat);
        _folder.Write("unsat.cnf", Samples.Unsat);
    }

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_model_gives_every_variable_a_value_in_short_lines_that_end_in_zero()
    {
        _folder.Write("wide.cnf", Samples.Sat.Replace("cnf 3", "cnf 30000"));
        Outcome run = Tool.Run(_folder, "solve", "wide.cnf");

        run.AssertAnswer(10, "SATISFIABLE");
        int[] model =
            [.. run.Lines.Where(line => line[0] == 'v').SelectMany(line => line.Split(' ')[1..]).Select(int.Parse)];
        Assert.Equal([1, -2, 3], model[..3]);
        Assert.Equal([.. Enumerable.Range(1, 30000), 0], model.Select(Math.Abs));
        Assert.All(run.Lines, line => Assert.InRange(line.Length, 3, 80));
        Assert.Empty(run.Errors);
    }

    [Fact]
    public void Statistics_count_the_search_and_repeat_with_the_seed()
    {
        string[] arguments =
        [
            "solve", Samples.Example("pigeons.cnf"), "--workers", "1", "--seed", "7", "--no-preprocess",
            "--engine", "cdcl", "--strategy", "portfolio", "--without", "vivify,bump-reasons",
        ];
        Outcome first = Tool.Run(_folder, arguments);
        Outcome second = Tool.Run(_folder, arguments);

        first.AssertAnswer(20, "UNSATISFIABLE");
        foreach (string name in (string[])["conflicts", "propagations", "ticks"])
        {
            string line = Assert.Single(first.Lines, line => line.StartsWith($"c {name} ", StringComparison.Ordinal));
            Assert.Matches(" [1-9][0-9]*$", line);
            Assert.Contains(line, second.Lines);
        }
    }

    [Fact]
    public void A_compressed_formula_on_standard_input_is_solved_and_its_warning_goes_to_standard_error()
    {
        using Tool tool = Tool.Start(_folder, "solve", "-");
        tool.Input.BaseStream.Write(Samples.Gzip("1 0\n-1 0\n"u8.ToArray()));
        tool.Input.Close();
        Outcome run = tool.Wait();

        run.AssertAnswer(20, "UNSATISFIABLE");
        Assert.Contains("warning: standard input", run.Errors);
    }

    [Fact]
    public void Failed_assumptions_are_named_on_a_line_and_in_the_row()
    {
        _folder.Write("or.cnf", "p cnf 3 1\n1 2 0\n");
        Outcome lines = Tool.Run(_folder, "solve", "or.cnf", "--assume", "-1 3 -2");
        Outcome row = Tool.Run(_folder, "solve", "or.cnf", "--assume", "-1 3 -2", "--json");

        lines.AssertAnswer(20, "UNSATISFIABLE");
        Assert.Contains("c failed assumptions -1 -2 0", lines.Lines);
        Assert.Equal("[-1,-2]", row.Json.GetProperty("failed_assumptions").GetRawText());
    }

    [Fact]
    public void The_row_holds_the_model_and_what_would_repeat_the_run()
    {
        Outcome run =
            Tool.Run(_folder, "solve", "sat.cnf", "--json", "--seed", "5", "--workers", "3", "--without", "walk");
        JsonElement row = run.Json;

        Assert.Equal(10, run.ExitCode);
        Assert.Equal(
            "file status seconds method cubes closed_share seconds_left ticks "
            + "error reason id options seed version reused proof model",
            string.Join(' ', row.EnumerateObject().Select(field => field.Name)));
        Assert.Equal("sat", row.GetProperty("status").GetString());
        Assert.Equal("[1,-2,3]", row.GetProperty("model").GetRawText());
        Assert.Equal(5, row.GetProperty("seed").GetInt32());
        Assert.Equal(3, row.GetProperty("options").GetProperty("workers").GetInt32());
        Assert.Equal("[\"walk\"]", row.GetProperty("options").GetProperty("without").GetRawText());
        Assert.Equal(Tool.Run(_folder, "--version").Output.Trim(), row.GetProperty("version").GetString());
    }

    [Fact]
    public void A_bad_formula_gives_an_error_row_under_json()
    {
        _folder.Write("broken.cnf", Samples.Broken);
        Outcome run = Tool.Run(_folder, "solve", "broken.cnf", "--json");

        run.AssertError("broken.cnf: line 2");
        Assert.Equal("error", run.Json.GetProperty("status").GetString());
    }

    [Fact]
    public void A_cut_off_formula_needs_relaxed()
    {
        _folder.Write("cut.cnf", "p cnf 2 2\n1 2 0\n");

        Tool.Run(_folder, "solve", "cut.cnf").AssertError("--relaxed");
        Tool.Run(_folder, "solve", "cut.cnf", "--relaxed").AssertAnswer(10, "SATISFIABLE");
    }

    [Theory]
    [InlineData("", "--help")]
    [InlineData("resolve sat.cnf", "'resolve'")]
    [InlineData("solve", "--help")]
    [InlineData("solve missing.cnf", "missing.cnf: no such file")]
    [InlineData("solve .", "folder")]
    [InlineData("solve --wokers 2 sat.cnf", "'--wokers'")]
    [InlineData("solve sat.cnf --workers 0", "--workers takes a whole number from 1")]
    [InlineData("solve sat.cnf --timeout NaN", "--timeout takes seconds")]
    [InlineData("solve sat.cnf --strategy 1", "auto, cubes, portfolio")]
    [InlineData("solve sat.cnf --without vivify,all", "bump-reasons")]
    [InlineData("solve sat.cnf --assume 1,0,2", "not '0'")]
    [InlineData("solve sat.cnf --assume 2000000000", "--max-variables")]
    [InlineData("solve sat.cnf --max-variables 2", "limit")]
    [InlineData("solve sat.cnf --max-bytes 20", "limit")]
    [InlineData("solve sat.cnf --binary", "need --proof")]
    [InlineData("solve sat.cnf --reuse", "--reuse needs --server")]
    [InlineData("batch sat.cnf --out rows.csv --reuse", "--reuse needs --server")]
    [InlineData("solve unsat.cnf --proof ./unsat.cnf", "also an input")]
    [InlineData("solve unsat.cnf --proof nowhere/proof", "nowhere/proof")]
    [InlineData("batch sat.cnf --out rows.txt", ".jsonl or .csv")]
    [InlineData("batch sat.cnf --out rows.csv --proofs unsat.cnf", "is a file, not a folder")]
    [InlineData("check sat.cnf", "--model or --proof")]
    [InlineData("check unsat.cnf --proof sat.cnf --core sat.cnf", "also an input")]
    public void A_mistake_exits_1_with_one_line_and_no_output(string arguments, string cause)
    {
        Outcome run = Tool.Run(_folder, arguments.Split(' ', StringSplitOptions.RemoveEmptyEntries));

        run.AssertError(cause);
        Assert.Empty(run.Output);
        Assert.Equal(Samples.Unsat, File.ReadAllText(_folder["unsat.cnf"]));
    }

    [LinuxFact]
    public void A_proof_overwrites_no_input_through_a_link_or_a_redirection()
    {
        File.CreateSymbolicLink(_folder["link"], "unsat.cnf");

        Tool.Run(_folder, "solve", "unsat.cnf", "--proof", "link").AssertError("also an input");
        Tool.Shell(_folder, "\"$0\" solve - --proof unsat.cnf < unsat.cnf").AssertError("also an input");
    }

    [LinuxFact]
    public void A_full_standard_output_is_an_error_and_a_closed_pipe_is_not()
    {
        _folder.Write("wide.cnf", "p cnf 200000 0\n");
        Outcome closed = Tool.Shell(_folder, "{ \"$0\" solve wide.cnf; echo $? >&2; } | true");

        Assert.Equal("10\n", closed.Errors);
        Tool.Shell(_folder, "\"$0\" solve sat.cnf > /dev/full").AssertError("cannot write to standard output");
    }

    [LinuxFact]
    public void Output_to_a_shared_file_does_not_overwrite_what_others_write()
    {
        Tool.Shell(_folder, "{ echo before; \"$0\" solve unsat.cnf; echo after; } > log");

        Assert.Matches("(?s)^before\nc .*s UNSATISFIABLE\nafter\n$", File.ReadAllText(_folder["log"]));
    }
}
