namespace SatCluster.Cluster.Tests.Client;

public sealed class CheckTests : IDisposable
{
    private readonly Scratch _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_output_of_solve_holds_as_a_model_but_not_under_a_contrary_assumption()
    {
        _folder.Write("sat.cnf", Samples.Sat);
        _folder.Write("model", Tool.Run(_folder, "solve", "sat.cnf").Output);

        Tool.Run(_folder, "check", "sat.cnf", "--model", "model").AssertAnswer(0, "VERIFIED");
        Tool.Run(_folder, "check", "sat.cnf", "--model", "model", "--assume", "2").AssertError("assumption 2");
    }

    [Theory]
    [InlineData("lrat", false)]
    [InlineData("lrat", true)]
    [InlineData("drat", false)]
    [InlineData("drat", true)]
    public void A_proof_from_solve_holds_in_the_format_asked_for(string format, bool binary)
    {
        string pigeons = Samples.Example("pigeons.cnf");
        string[] solve = ["solve", pigeons, "--proof", "proof", "--proof-format", format, "--verify"];
        Tool.Run(_folder, binary ? [.. solve, "--binary"] : solve).AssertAnswer(20, "UNSATISFIABLE");

        Tool.Run(_folder, "check", pigeons, "--proof", "proof").AssertAnswer(0, "VERIFIED");
        Assert.Equal(binary, File.ReadAllBytes(_folder["proof"]).Contains((byte)0));
        if (!binary)
            Assert.Equal(format == "drat", File.ReadLines(_folder["proof"]).Contains("0"));
    }

    [Fact]
    public void A_proof_under_assumptions_holds_only_under_them_and_gives_its_core()
    {
        _folder.Write("chain.cnf", "p cnf 5 3\n-1 2 0\n4 5 0\n-2 3 0\n");
        Tool.Run(_folder, "solve", "chain.cnf", "--assume", "1 -3", "--proof", "proof")
            .AssertAnswer(20, "UNSATISFIABLE");

        Tool.Run(_folder, "check", "chain.cnf", "--proof", "proof", "--core", "core").AssertError("does not hold");
        Assert.False(File.Exists(_folder["core"]));

        Tool.Run(_folder, "check", "chain.cnf", "--proof", "proof", "--core", "core", "--assume", "1 -3")
            .AssertAnswer(0, "VERIFIED");
        Assert.Equal("p cnf 5 2\n-1 2 0\n-2 3 0\n", File.ReadAllText(_folder["core"]));
    }

    [Fact]
    public void A_proof_in_another_format_is_not_called_false()
    {
        _folder.Write("unsat.cnf", Samples.Unsat);
        _folder.Write("proof", "o 1 1 2 0\n");

        Outcome run = Tool.Run(_folder, "check", "unsat.cnf", "--proof", "proof");

        run.AssertError("proof: this looks like FRAT");
        Assert.Empty(run.Output);
    }

    [Fact]
    public void Classify_names_the_classes()
    {
        Outcome json = Tool.Run(_folder, "classify", Samples.Example("two-sat.cnf"), "--json");

        Assert.Equal("{\"classes\": [\"2-sat\"]}\n", json.Output);
        Assert.Equal("horn renamable-horn\n", Tool.Run(_folder, "classify", Samples.Example("horn.cnf")).Output);
    }

    [Theory]
    [InlineData("p cnf 2 2\n1 2 0\n1 -2 0\n", 0, "p cnf 2 2\n1 0\n1 0\n")]
    [InlineData(Samples.Unsat, 20, "p cnf 2 1\n0\n")]
    public void Simplify_prints_the_equivalent_formula(string formula, int exitCode, string expected)
    {
        _folder.Write("formula.cnf", formula);
        Outcome run = Tool.Run(_folder, "simplify", "formula.cnf", "--purl", "1");

        Assert.Equal((exitCode, expected), (run.ExitCode, run.Output));
    }
}
