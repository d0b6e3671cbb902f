using SatCluster.Cluster.Tests.Client;
using SatCluster.Cluster.Tests.Serving;
using SatCluster.Support;

namespace SatCluster.Cluster.Tests.Api;

[Collection(SharedSilo.Name)]
public sealed class ExampleTests(SharedSilo shared) : IDisposable
{
    private readonly Scratch _folder = new();

    public void Dispose() => _folder.Dispose();

    [ProgramFact("curl")]
    public void The_curl_example_gets_a_model_a_proof_and_an_error()
    {
        _folder.Write("sat.cnf", Samples.Sat);
        _folder.Write("unsat.cnf", Samples.Unsat);
        _folder.Write("broken.cnf", Samples.Broken);

        Assert.Equal("v 1 -2 3 0", Run("sh", "solve.sh", "sat.cnf").Lines[^1]);
        _folder.Write("proof", string.Join('\n', Run("sh", "solve.sh", "unsat.cnf").Lines[1..]));
        Tool.Run(_folder, "check", "unsat.cnf", "--proof", "proof").AssertAnswer(0, "VERIFIED");
        Outcome broken = Run("sh", "solve.sh", "broken.cnf");
        Assert.Equal(1, broken.ExitCode);
        Assert.Contains("line 2", broken.Errors);
    }

    [ProgramFact("python3")]
    public void The_Python_example_gets_a_line_for_each_file()
    {
        _folder.Write("a \"b\".cnf", Samples.Sat);
        _folder.Write("unsat.cnf", Samples.Unsat);
        _folder.Write("broken.cnf", Samples.Broken);

        Outcome run = Run("python3", "batch.py", "a \"b\".cnf", "unsat.cnf", "broken.cnf");

        Assert.True(run.ExitCode == 0, run.Errors);
        Assert.Equal(["error broken.cnf", "sat a \"b\".cnf", "unsat unsat.cnf"], run.Lines.Order());
    }

    private Outcome Run(string program, string example, params string[] files) => Tool.Shell(
        _folder, "no_proxy=127.0.0.1 \"$@\"", [program, Samples.Example(example), shared.Silo.Url, .. files]);

    /// <summary>A test that needs a program of the system. Under CI it fails where it would be skipped.</summary>
    private sealed class ProgramFactAttribute : FactAttribute
    {
        public ProgramFactAttribute(string program)
        {
            if (Executables.Find(program) is null && Environment.GetEnvironmentVariable("CI") != "true")
                Skip = $"Needs {program}.";
        }
    }
}
