using System.CommandLine;
using SatCluster.Benchmark.Inputs;
using SatCluster.Benchmark.Running;
using SatCluster.Solver.Formulas;
using static SatCluster.Benchmark.Reports.Markdown;

namespace SatCluster.Benchmark.Figures;

internal sealed class ProofsFigure() : RefutationFigure("proofs", "What writing and checking a proof cost", workers: 1)
{
    protected override void Measure(ParseResult arguments, Workspace bench, Plan plan)
    {
        Checker ours = Checker.Product(bench);
        Checker peer = Checker.LratCheck();
        Cost[] costs = bench.Map(plan.Instances, plan.Parallel, Prove);
        Paragraph("Seconds, for text LRAT. A dash is a run that gave no result; its file is left out of that ratio.");
        Table(
            ["ratio", "files", "of the totals", "geometric mean"],
            [
                Ratio("solving with a proof / without", costs.Select(cost => (cost.Proving, cost.Solving))),
                Ratio("solving with --verify / without", costs.Select(cost => (cost.Verifying, cost.Solving))),
                Ratio("satcluster check / lrat-check", costs.Select(cost => (cost.OurCheck, cost.PeerCheck))),
            ]);
        Table(
            ["file", "solve", "--verify", "--proof", "ratio", "proof, MB", ours.Name, peer.Name, "ratio"],
            costs.Select(cost => (string[])[cost.File, .. cost.Figures.Select(Number)]));

        Cost Prove(Instance instance)
        {
            string proof = bench.NewPath(".lrat");
            double solving = Refute(Contestant.Product(bench, plan.Workers));
            double verifying = Refute(Contestant.Product(bench, plan.Workers, "satcluster --verify", "--verify"));
            double proving = Refute(Contestant.Product(bench, plan.Workers, "satcluster --proof", "--proof", proof));
            Cost cost = double.IsNaN(proving)
                ? new(instance.Name, solving, proving, double.NaN, double.NaN, double.NaN)
                : new(instance.Name, solving, proving, new FileInfo(proof).Length / 1e6, Check(ours), Check(peer));
            File.Delete(proof);
            return cost with { Verifying = verifying };

            double Refute(Contestant solver) =>
                solver.Solve(bench, instance, plan.Timeout) is { Verdict: Verdict.Unsatisfiable } attempt
                    ? attempt.Seconds
                    : double.NaN;

            double Check(Checker checker) => checker.Check(bench, instance, proof, Contestant.Ours) ?? double.NaN;
        }
    }

    private static string[] Ratio(string name, IEnumerable<(double Top, double Bottom)> all)
    {
        (double Top, double Bottom)[] pairs = [.. all.Where(pair => double.IsFinite(pair.Top / pair.Bottom))];
        return
        [
            name,
            $"{pairs.Length}",
            Number(pairs.Sum(pair => pair.Top) / pairs.Sum(pair => pair.Bottom)),
            Number(pairs.Select(pair => pair.Top / pair.Bottom).GeometricMean()),
        ];
    }

    private sealed record Cost(
        string File, double Solving, double Proving, double Megabytes, double OurCheck, double PeerCheck)
    {
        public double Verifying { get; init; }

        public double[] Figures =>
            [Solving, Verifying, Proving, Proving / Solving, Megabytes, OurCheck, PeerCheck, OurCheck / PeerCheck];
    }
}
