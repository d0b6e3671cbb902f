using System.CommandLine;
using SatCluster.Benchmark.Inputs;
using SatCluster.Benchmark.Reports;
using SatCluster.Benchmark.Running;

namespace SatCluster.Benchmark.Figures;

internal sealed class MemoryFigure : Figure
{
    private readonly Option<int> _clauses;
    private readonly Option<int> _seconds;
    private readonly Option<int> _repeats;

    public MemoryFigure()
        : base("memory", "Peak memory while one worker solves a large formula")
    {
        _clauses = Declare("--clauses", "The formula's size", 10_000_000);
        _seconds = Declare("--seconds", "How long each solver runs", 60);
        _repeats = DeclareRepeats(1);
    }

    protected override void Measure(ParseResult arguments, Workspace bench)
    {
        int clauses = arguments.GetValue(_clauses);
        int seconds = arguments.GetValue(_seconds);
        Contestant ours = Contestant.Product(bench, workers: 1);
        Contestant kissat = Contestant.Peer("kissat");
        Instance instance = LargeFormulas.Write(bench, "random 3-SAT", LargeFormulas.Hard(clauses));
        Markdown.Paragraph($"Random 3-SAT of {clauses:N0} clauses at the threshold, for {seconds} s.");
        new Duel(ours.Name, kissat.Name)
            .Run(arguments.GetValue(_repeats), () => Solve(ours), () => Solve(kissat))
            .Print();

        ProgramRun Solve(Contestant solver)
        {
            ProgramRun run = bench.RunWithPeakMemory(solver.Command(instance, seconds), limit: (2 * seconds) + 60);
            bench.Judge.Examine(solver.Name, instance, run);

            // A peak from before the search began would say little.
            Markdown.Paragraph($"Conflicts of {solver.Name}: {run.Count("conflicts") ?? 0:N0}.");
            return run;
        }
    }
}
