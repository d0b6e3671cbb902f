using System.CommandLine;
using SatCluster.Benchmark.Inputs;
using SatCluster.Benchmark.Reports;
using SatCluster.Benchmark.Running;
using SatCluster.Solver.Formulas;

namespace SatCluster.Benchmark.Figures;

internal sealed class CertifyFigure : RefutationFigure
{
    private static readonly string[] Strategies = ["auto", "cubes", "portfolio"];
    private static readonly string[] Formats = ["lrat", "drat"];

    private readonly Option<string[]> _strategies;
    private readonly Option<string[]> _formats;

    public CertifyFigure()
        : base("certify", "Proofs of every strategy, held against three checkers", workers: 4)
    {
        _strategies = DeclareChoices("--strategies", "The strategies (default: all)", Strategies);
        _formats = DeclareChoices("--formats", "The proof formats (default: both)", Formats);
    }

    protected override void Measure(ParseResult arguments, Workspace bench, Plan plan)
    {
        string[] strategies = arguments.GetValue(_strategies) is { Length: > 0 } some ? some : Strategies;
        string[] formats = arguments.GetValue(_formats) is { Length: > 0 } chosen ? chosen : Formats;
        Dictionary<string, Checker[]> checkers = formats.ToDictionary(
            format => format,
            Checker[] (format) =>
                format == "lrat" ? [Checker.Product(bench), Checker.LratCheck()] : [Checker.DratTrim()]);
        var runs =
            from instance in plan.Instances
            from strategy in strategies
            from format in formats
            select (instance, strategy, format);

        Outcome[][] outcomes =
            bench.Map([.. runs], plan.Parallel, run => Certify(run.instance, run.strategy, run.format));
        Markdown.Table(
            ["strategy and format", "checker", "accepted", "largest proof, MB"],
            outcomes.SelectMany(run => run).GroupBy(outcome => (outcome.Prover, outcome.Checker)).Select(group => new[]
            {
                group.Key.Prover,
                group.Key.Checker,
                $"{group.Count(outcome => outcome.Accepted)} of {group.Count()}",
                Markdown.Number(group.Max(outcome => outcome.Bytes) / 1e6),
            }));

        Outcome[] Certify(Instance instance, string strategy, string format)
        {
            string prover = $"{strategy}, {format}";
            string proof = bench.NewPath($".{format}");
            string[] options = ["--strategy", strategy, "--proof", proof, "--proof-format", format];
            Contestant ours = Contestant.Product(bench, plan.Workers, prover, options);
            Attempt attempt = ours.Solve(bench, instance, plan.Timeout);
            bool proved = attempt.Verdict == Verdict.Unsatisfiable && File.Exists(proof);
            if (!proved)
                bench.Judge.Fault($"no proof of {instance.Name} ({prover}): {attempt.Verdict}, {attempt.Seconds:F0} s");

            Outcome[] checks = Array.ConvertAll(checkers[format], checker => new Outcome(
                prover,
                checker.Name,
                proved && checker.Check(bench, instance, proof, prover) is not null,
                proved ? new FileInfo(proof).Length : 0));
            File.Delete(proof);
            return checks;
        }
    }

    private sealed record Outcome(string Prover, string Checker, bool Accepted, long Bytes);
}
