using System.CommandLine;
using System.Diagnostics;
using SatCluster.Benchmark.Inputs;
using SatCluster.Benchmark.Running;
using SatCluster.Solver.Engines.Classes;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Clauses;
using static SatCluster.Benchmark.Reports.Markdown;

namespace SatCluster.Benchmark.Figures;

internal sealed class ClassesFigure : Figure
{
    private const int Timeout = 300;

    private static readonly Shape[] Shapes =
    [
        new("Horn, one chain", LargeFormulas.HornChain, Verdict.Unsatisfiable),
        new("Horn, random rules", LargeFormulas.HornRules, Verdict.Satisfiable),
        new("2-SAT, one ring", LargeFormulas.TwoSatRing, Verdict.Unsatisfiable),
        new("2-SAT, random", LargeFormulas.TwoSatRandom, Verdict.Unknown),
    ];

    private readonly Option<int> _literals;
    private readonly Option<int> _repeats;

    public ClassesFigure()
        : base("classes", "How the time for Horn and 2-SAT formulas grows")
    {
        _literals = Declare("--literals", "The smaller size; the larger is ten times that", 1_000_000);
        _repeats = DeclareRepeats(3);
    }

    protected override void Measure(ParseResult arguments, Workspace bench)
    {
        int literals = Math.Max(arguments.GetValue(_literals), 10);
        int repeats = arguments.GetValue(_repeats);
        var rows = new List<string[]>();
        foreach (Shape shape in Shapes)
        {
            Timing small = Time(bench, shape, literals, repeats);
            Timing large = Time(bench, shape, checked(10 * literals), repeats);
            string[] figures = [.. Growth(small.Process, large.Process), .. Growth(small.Solving, large.Solving)];
            rows.Add([shape.Name, large.Method, .. figures]);
        }

        Paragraph(
            $"Milliseconds for {literals:N0} literals and for ten times as many, as medians of {repeats}. " +
            "`process` is the whole of `satcluster solve`; `solving` is recognising and solving, in this process.");
        Table(["formula", "method", "process", "process, 10x", "ratio", "solving", "solving, 10x", "ratio"], rows);
    }

    private static string[] Growth(double small, double large) =>
        [$"{small * 1000:N1}", $"{large * 1000:N1}", Number(large / small)];

    private static Timing Time(Workspace bench, Shape shape, int literals, int repeats)
    {
        ClauseSet clauses = shape.Generate(literals);
        Instance instance = LargeFormulas.Write(bench, $"{shape.Name}, {literals} literals", clauses, shape.Answer);
        Contestant ours = Contestant.Product(bench, workers: 1);
        var timings = new List<Timing>();
        while (timings.Count < repeats)
        {
            GC.Collect();
            long began = Stopwatch.GetTimestamp();
            ClassAnswer? answer = ClassSolver.TrySolve(clauses, [], null, bench.Cancellation);
            double solving = Stopwatch.GetElapsedTime(began).TotalSeconds;
            Attempt whole = ours.Solve(bench, instance, Timeout);
            if (!whole.Solved || answer?.Answer.Verdict != whole.Verdict)
                bench.Judge.Fault($"{instance.Name} is {whole.Verdict}, and by class {answer?.Answer.Verdict}");
            timings.Add(new Timing(whole.Seconds, solving, answer?.Method ?? "none"));
        }

        File.Delete(instance.Path);
        return new Timing(
            timings.Select(timing => timing.Process).Median(),
            timings.Select(timing => timing.Solving).Median(),
            timings[0].Method);
    }

    private sealed record Shape(string Name, Func<int, ClauseSet> Generate, Verdict Answer);

    private sealed record Timing(double Process, double Solving, string Method);
}
