using System.CommandLine;
using SatCluster.Benchmark.Inputs;
using SatCluster.Benchmark.Reports;
using SatCluster.Benchmark.Running;
using SatCluster.Solver.Formulas;
using SatCluster.Support;

namespace SatCluster.Benchmark.Figures;

/// <summary>What the runtime costs, from start-up to a long search, so that a change to it can be judged.</summary>
internal sealed class BaselineFigure : Figure
{
    private const int Workers = 2;
    private const int StartsPerRepeat = 5;

    private readonly Argument<string[]> _paths;
    private readonly Option<int> _repeats;
    private readonly Option<int> _variables;
    private readonly Option<int> _longRepeats;
    private readonly Option<string> _baseline = new("--baseline")
    {
        Description = "The satcluster command of the other build",
        Required = true,
    };

    public BaselineFigure()
        : base("baseline", "Starts, batches and a job of many cubes, beside another build")
    {
        _paths = DeclarePaths();
        _repeats = DeclareRepeats(5);
        _variables = Declare("--variables", "The size of the random 3-SAT formula", CubesFigure.Variables);
        _longRepeats = Declare("--long-repeats", "Runs of each program on that formula", 1);
        Add(_baseline);
    }

    protected override void Measure(ParseResult arguments, Workspace bench)
    {
        string baseline = Workspace.Require(arguments.GetRequiredValue(_baseline));
        int repeats = arguments.GetValue(_repeats);
        Instance tiny = LargeFormulas.Write(
            bench, "a tiny formula", StructuredClauses.Planted(new Random(1), 20, 91), Verdict.Satisfiable);
        Instance hard = LargeFormulas.Write(bench, "random 3-SAT", CubesFigure.Clauses(arguments.GetValue(_variables)));
        var one = new BatchInput(bench, [tiny.Path]);
        var many = new BatchInput(bench, arguments.GetRequiredValue(_paths));
        var split = new BatchInput(bench, [hard.Path]);

        Compare("`solve` on a tiny formula", StartsPerRepeat * repeats, Solve);
        Compare("`batch` on it", StartsPerRepeat * repeats, program => one.Run(program, Workers));
        Compare($"`batch` on {many.Instances.Length} files", repeats, program => many.Run(program, Workers));
        Compare("The same with `--data`", repeats, program => many.Run(program, Workers, "--data", bench.NewPath()));
        Compare(
            "`batch --strategy cubes` on random 3-SAT",
            arguments.GetValue(_longRepeats),
            program => split.Run(program, Workers, "--strategy", "cubes"));

        void Compare(string title, int rounds, Func<string, ProgramRun> run)
        {
            Markdown.Paragraph($"{title}:");
            new Duel("this build", "baseline").Run(rounds, () => run(bench.Product), () => run(baseline)).Print();
        }

        ProgramRun Solve(string program)
        {
            ProgramRun run = bench.Run([program, "solve", tiny.Path]);
            return bench.Judge.Examine(program, tiny, run) != Verdict.Unknown
                ? run
                : throw new BenchmarkException($"The tiny formula was not solved ({run.Ending}).");
        }
    }
}
