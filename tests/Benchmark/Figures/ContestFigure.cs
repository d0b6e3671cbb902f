using System.CommandLine;
using SatCluster.Benchmark.Inputs;
using SatCluster.Benchmark.Reports;
using SatCluster.Benchmark.Running;

namespace SatCluster.Benchmark.Figures;

/// <summary>Runs contestants in turn on each file, so that a drift in the machine's speed meets all alike.</summary>
internal abstract class ContestFigure : Figure
{
    private readonly Argument<string[]> _paths;
    private readonly Option<int> _timeout;
    private readonly Option<int> _seeds;
    private readonly Option<int> _workers;
    private readonly Option<int> _parallel;
    private readonly Option<string?> _csv = new("--csv") { Description = "Appends each run to this file as it ends" };

    protected ContestFigure(string name, string description)
        : base(name, description)
    {
        _paths = DeclarePaths();
        _timeout = Declare("--timeout", "Wall seconds for each run", 30);
        _seeds = Declare("--seeds", "Runs of each solver on each file, with seeds from 0", 1);
        _workers = Declare("--workers", "Threads for satcluster and gimsatul", 1);
        _parallel = Declare("--parallel", "Cores to fill with runs; a run of more threads has them to itself", 1);
        Add(_csv);
    }

    protected abstract Contestant[] Enter(ParseResult arguments, Workspace bench, int workers);

    /// <summary>Prints the attempts, which come by file, then by seed, then by contestant.</summary>
    protected abstract void Print(ParseResult arguments, Attempt[] attempts, int timeout, int seeds);

    protected sealed override void Measure(ParseResult arguments, Workspace bench)
    {
        int timeout = arguments.GetValue(_timeout);
        int seeds = arguments.GetValue(_seeds);
        int workers = arguments.GetValue(_workers);
        int parallel = arguments.GetValue(_parallel);
        Contestant[] contestants = Enter(arguments, bench, workers);
        Instance[] instances = Corpus.Load(bench, arguments.GetRequiredValue(_paths));
        var runs =
            from instance in instances
            from seed in Enumerable.Range(0, seeds)
            from contestant in contestants
            select (instance, seed, contestant);

        var log = new AttemptLog(arguments.GetValue(_csv));
        var attempts = new Attempt[instances.Length * seeds * contestants.Length];
        foreach (var alike in runs.Index().GroupBy(run => run.Item.contestant.Cores))
        {
            bench.Map([.. alike], Math.Max(1, parallel / alike.Key), run => attempts[run.Index] =
                log.Append(run.Item.contestant.Solve(bench, run.Item.instance, timeout, run.Item.seed)));
        }

        Markdown.Paragraph(
            $"Files: {instances.Length}. Limit: {timeout} s. Seeds: {seeds}. Workers: {workers}. " +
            $"Cores filled: {parallel}.");
        Print(arguments, attempts, timeout, seeds);
    }
}
