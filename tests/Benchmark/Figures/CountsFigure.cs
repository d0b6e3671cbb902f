using System.CommandLine;
using System.Numerics;
using SatCluster.Benchmark.Inputs;
using SatCluster.Benchmark.Reports;
using SatCluster.Benchmark.Running;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;
using SatCluster.Support;

namespace SatCluster.Benchmark.Figures;

internal sealed class CountsFigure : Figure
{
    private const int MostVariables = 30;

    // At the usual length of a lease, a small formula would never reach a second worker.
    private const int ShortLease = 200;

    private readonly Argument<string[]> _paths;

    public CountsFigure()
        : base("counts", "Model counts of small formulas beside brute force, in this process") =>
        _paths = DeclarePaths();

    protected override void Measure(ParseResult arguments, Workspace bench)
    {
        string[] files = Corpus.Find(arguments.GetRequiredValue(_paths));
        Formula[] formulas = Array.ConvertAll(files, file => Formula.Read(file, null, bench.Cancellation));
        if (formulas.Any(formula => formula.VariableCount > MostVariables))
            throw new BenchmarkException($"Brute force takes formulas of up to {MostVariables} variables.");

        long[] expected = Array.ConvertAll(formulas, formula =>
            BruteForce.Models(formula.Clauses).LongCount() << (formula.VariableCount - formula.Clauses.VariableCount));
        Markdown.Paragraph($"{files.Length:N0} files with {expected.Sum():N0} models by brute force.");
        var one = new SolveOptions { Workers = 1 };
        Markdown.Table(
            ["workers", "ticks in a lease", "counts that agree", "lists of that length"],
            new[] { one, one with { Workers = 4 }, one with { Workers = 4, CubeTicks = ShortLease } }
                .Select(Row));

        string[] Row(SolveOptions options) =>
        [
            $"{options.Workers}",
            options.CubeTicks is { } ticks ? $"{ticks:N0}" : "the usual",
            Agreeing(formula => Enumerator.Count(formula, options, bench.Cancellation)),
            Agreeing(formula => Enumerator.List(formula, options, bench.Cancellation).Count),
        ];

        string Agreeing(Func<Formula, BigInteger> count)
        {
            string[] wrong = [.. files.Where((_, index) => count(formulas[index]) != expected[index])];
            Array.ForEach(wrong, file => bench.Judge.Fault($"{file} has a number of models unlike brute force"));
            return $"{files.Length - wrong.Length:N0}";
        }
    }
}
