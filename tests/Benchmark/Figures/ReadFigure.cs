using System.CommandLine;
using SatCluster.Benchmark.Inputs;
using SatCluster.Benchmark.Reports;
using SatCluster.Benchmark.Running;

namespace SatCluster.Benchmark.Figures;

internal sealed class ReadFigure : Figure
{
    // Three signed numbers of up to seven digits, their spaces and the closing zero.
    private const double BytesPerClause = 25.7;

    private readonly Option<int> _megabytes;
    private readonly Option<int> _repeats;

    public ReadFigure()
        : base("read", "Time and memory to read a large formula")
    {
        _megabytes = Declare("--megabytes", "The formula's size, roughly", 200);
        _repeats = DeclareRepeats(3);
    }

    protected override void Measure(ParseResult arguments, Workspace bench)
    {
        int clauses = (int)(arguments.GetValue(_megabytes) * 1e6 / BytesPerClause);
        Instance instance = LargeFormulas.Write(bench, "random 3-SAT", LargeFormulas.Hard(clauses));
        Markdown.Paragraph(
            $"Random 3-SAT of {clauses:N0} clauses, {new FileInfo(instance.Path).Length / 1e6:F0} MB. " +
            "`classify` holds the whole formula in memory before it answers.");
        new Duel("satcluster classify", "cadical -c 0")
            .Run(
                arguments.GetValue(_repeats),
                () => Read(bench.Product, "classify", instance.Path, "--json"),
                () => Read("cadical", "-c", "0", instance.Path))
            .Print();

        ProgramRun Read(params string[] command)
        {
            ProgramRun run = bench.RunWithPeakMemory(command);
            bench.Judge.Examine(Path.GetFileName(command[0]), instance, run);
            return run;
        }
    }
}
