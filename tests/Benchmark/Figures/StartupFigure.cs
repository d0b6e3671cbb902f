using System.CommandLine;
using SatCluster.Benchmark.Inputs;
using SatCluster.Benchmark.Reports;
using SatCluster.Benchmark.Running;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Support;

namespace SatCluster.Benchmark.Figures;

internal sealed class StartupFigure : Figure
{
    private readonly Option<int> _repeats;

    public StartupFigure()
        : base("startup", "Solving a tiny formula, beside an empty .NET program") => _repeats = DeclareRepeats(30);

    protected override void Measure(ParseResult arguments, Workspace bench)
    {
        string empty = Path.Combine(AppContext.BaseDirectory, "SatCluster.EmptyProgram");
        (string Name, ClauseSet Clauses)[] formulas =
        [
            ("Two clauses", RandomClauses.FromDimacs([1, 2], [-1, 2])),
            ("3-SAT of 20 variables, in no easy class", StructuredClauses.Planted(new Random(1), 20, 91)),
        ];
        foreach ((string name, ClauseSet clauses) in formulas)
        {
            Instance instance = LargeFormulas.Write(bench, name, clauses, Verdict.Satisfiable);
            Markdown.Paragraph($"{name}:");
            new Duel("satcluster solve", "empty program")
                .Run(arguments.GetValue(_repeats), () => Solve(instance), RunEmpty)
                .Print();
        }

        ProgramRun Solve(Instance instance)
        {
            ProgramRun run = bench.Run([bench.Product, "solve", instance.Path]);
            if (bench.Judge.Examine(Contestant.Ours, instance, run) == Verdict.Unknown)
                throw new BenchmarkException($"The tiny formula was not solved ({run.Ending}).");
            return run;
        }

        ProgramRun RunEmpty() =>
            bench.Run([empty]) is var run && run.ExitCode == 0
                ? run
                : throw new BenchmarkException($"The empty program failed ({run.Ending}).");
    }
}
