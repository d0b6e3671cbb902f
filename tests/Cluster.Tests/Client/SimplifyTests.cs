namespace SatCluster.Cluster.Tests.Client;

public sealed class SimplifyTests : IDisposable
{
    private readonly Scratch _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_model_of_the_simplified_formula_extends_to_the_original()
    {
        string original = Samples.Example("queens.cnf");
        Outcome simplified = Tool.Run(_folder, "simplify", original, "--map", "map");
        _folder.Write("simple.cnf", simplified.Output);
        _folder.Write("simple.model", Tool.Run(_folder, "solve", "simple.cnf").Output);

        Outcome extended = Tool.Run(_folder, "extend", original, "--map", "map", "--model", "simple.model");
        _folder.Write("model", extended.Output);

        Assert.Equal(1, Tool.Run(_folder, "check", original, "--model", "simple.model").ExitCode);
        Assert.Equal(0, Tool.Run(_folder, "check", original, "--model", "model").ExitCode);
    }

    [LinuxFact]
    public void A_full_disk_is_blamed_on_the_file_that_was_being_written()
    {
        _folder.Write("u.cnf", Samples.Unsat);
        _folder.Write("proof", "5 2 0 1 2 0\n6 0 5 3 4 0\n");

        Tool.Run(_folder, "simplify", "u.cnf", "--map", "/dev/full").AssertError("write the map");
        Tool.Run(_folder, "check", "u.cnf", "--proof", "proof", "--core", "/dev/full").AssertError("write the core");
    }

    [Fact]
    public void A_map_of_version_1_is_applied_from_its_last_clause_to_its_first()
    {
        _folder.Write("formula.cnf", "p cnf 3 2\n1 -2 0\n2 3 0\n");
        _folder.Write("map", "\uFEFFc satcluster model map, version 1\r\np cnf 3 2\r\n1 -2 0\r\n2 3 0\r\n");
        _folder.Write("model", "v -3 0\n");

        Outcome run = Tool.Run(_folder, "extend", "formula.cnf", "--map", "map", "--model", "model");

        Assert.Equal((0, "s SATISFIABLE\nv 1 2 -3 0\n"), (run.ExitCode, run.Output));
    }

    [Theory]
    [InlineData("p cnf 3 0\n", "not a map")]
    [InlineData("c satcluster model map, version 2\np cnf 3 0\n", "version '2'")]
    [InlineData("c satcluster model map, version 1\np cnf 9 1\n9 0\n", "another formula")]
    [InlineData("c satcluster model map, version 1\np cnf 3 0\n", "do not belong together")]
    public void A_map_that_does_not_fit_is_an_error(string map, string cause)
    {
        _folder.Write("formula.cnf", Samples.Sat);
        _folder.Write("map", map);
        _folder.Write("model", "v 0\n");

        Tool.Run(_folder, "extend", "formula.cnf", "--map", "map", "--model", "model").AssertError(cause);
    }

    [Fact]
    public void A_refuted_formula_becomes_the_empty_clause()
    {
        _folder.Write("formula.cnf", Samples.Unsat);

        Outcome run = Tool.Run(_folder, "simplify", "formula.cnf");

        Assert.Equal((20, "p cnf 2 1\n0\n"), (run.ExitCode, run.Output));
    }
}
