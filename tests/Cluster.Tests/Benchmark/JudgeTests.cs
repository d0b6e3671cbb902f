using SatCluster.Benchmark.Inputs;
using SatCluster.Benchmark.Running;

namespace SatCluster.Cluster.Tests.Benchmark;

public sealed class JudgeTests : IDisposable
{
    private const string Model = "s SATISFIABLE\nv -1\nv 2 0\n";
    private const string Refuted = "s UNSATISFIABLE\n";

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory();
    private readonly Instance _instance;

    public JudgeTests() => _instance = new Instance("a.cnf", Write("a.cnf", "c text\np cnf 2 2\n1\n2 0 -1 2 0\n"));

    [Theory]
    [InlineData(10, Model, true, "checked models: 1")]
    [InlineData(0, "s UNKNOWN\n", true, "checked models: 0")]
    [InlineData(20, Refuted, true, "opinion: 0, without: 1")]
    [InlineData(10, "s SATISFIABLE\nv 1 -2 0\n", false, "falsifies clause 2")]
    [InlineData(10, "s SATISFIABLE\n", false, "falsifies clause 1")]
    [InlineData(10, "s SATISFIABLE\nv 1 -1 0\n", false, "both values")]
    [InlineData(20, Model, false, "exit 20")]
    [InlineData(134, "", false, "exit 134")]
    public void A_run_is_judged_by_its_output_and_exit_code(int exitCode, string output, bool isRight, string words)
    {
        var judge = new Judge(answersPath: null);
        judge.Examine("one", _instance, Run(exitCode, output));
        AssertReport(judge, isRight, words);
    }

    [Fact]
    public void Another_solvers_model_exposes_a_wrong_unsat()
    {
        var judge = new Judge(answersPath: null);
        judge.Examine("one", _instance, Run(20, Refuted));
        judge.Examine("other", _instance, Run(10, Model));
        AssertReport(judge, isRight: false, "SAT for other, UNSAT for one");
    }

    [Fact]
    public void The_table_exposes_a_wrong_unsat_under_the_compressed_name()
    {
        var judge = new Judge(Write("answers.tsv", "file\tsource\tanswer\na.cnf.xz\t\tsat\n"));
        judge.Examine("one", _instance, Run(20, Refuted));
        AssertReport(judge, isRight: false, "SAT for the known answer");
    }

    public void Dispose() => _folder.Delete(recursive: true);

    private static ProgramRun Run(int exitCode, string output) => new(exitCode, Killed: false, Seconds: 1, output, "");

    private static void AssertReport(Judge judge, bool isRight, string words)
    {
        using var report = new StringWriter();
        Assert.Equal(isRight, judge.Report(report));
        Assert.Contains(words, report.ToString());
    }

    private string Write(string name, string text)
    {
        string path = Path.Combine(_folder.FullName, name);
        File.WriteAllText(path, text);
        return path;
    }
}
