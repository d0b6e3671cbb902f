using System.CommandLine;
using SatCluster.Benchmark.Inputs;
using SatCluster.Benchmark.Reports;
using SatCluster.Benchmark.Running;
using SatCluster.Solver.Formulas;
using SatCluster.Support;

namespace SatCluster.Benchmark.Figures;

/// <summary>A figure that is taken on the unsatisfiable files among those given.</summary>
internal abstract class RefutationFigure : Figure
{
    private readonly Argument<string[]> _paths;
    private readonly Option<int> _timeout;
    private readonly Option<int> _workers;
    private readonly Option<int> _perFolder;
    private readonly Option<int> _parallel;

    protected RefutationFigure(string name, string description, int workers)
        : base(name, description)
    {
        _paths = DeclarePaths();
        _timeout = Declare("--timeout", "Wall seconds for each solver run", 120);
        _workers = Declare("--workers", "Our workers", workers);
        _perFolder = Declare("--per-folder", "The most UNSAT files to take from one folder", int.MaxValue);
        _parallel = DeclareParallel();
    }

    protected abstract void Measure(ParseResult arguments, Workspace bench, Plan plan);

    protected sealed override void Measure(ParseResult arguments, Workspace bench)
    {
        int timeout = arguments.GetValue(_timeout);
        int parallel = arguments.GetValue(_parallel);
        Contestant scout =
            Executables.Find("kissat") is null ? Contestant.Product(bench, 1) : Contestant.Peer("kissat");
        Instance[][] folders = bench.Map(
            [.. Corpus.Find(arguments.GetRequiredValue(_paths)).GroupBy(Path.GetDirectoryName)],
            parallel,
            folder => folder.Select(path => Corpus.Unpack(path, bench.NewPath(".cnf"), bench.Cancellation))
                .Where(MayBeUnsatisfiable)
                .Take(arguments.GetValue(_perFolder))
                .ToArray());
        var plan = new Plan([.. folders.SelectMany(folder => folder)], timeout, arguments.GetValue(_workers), parallel);
        if (plan.Instances.Length == 0)
            throw new BenchmarkException("None of the files is unsatisfiable.");

        Markdown.Paragraph(
            $"UNSAT files: {plan.Instances.Length}. Limit: {timeout} s. Workers: {plan.Workers}. " +
            $"Runs at a time: {parallel}.");
        Measure(arguments, bench, plan);

        bool MayBeUnsatisfiable(Instance instance) => bench.Judge.Expected(instance) switch
        {
            Verdict.Unknown => scout.Solve(bench, instance, timeout).Verdict != Verdict.Satisfiable,
            var known => known == Verdict.Unsatisfiable,
        };
    }

    protected sealed record Plan(Instance[] Instances, int Timeout, int Workers, int Parallel);
}
