using System.Xml.Linq;
using SatCluster.Silo.Rows;
using SatCluster.Solver.Formulas;
using SatCluster.Workbench.Experiments.Measuring;
using SatCluster.Workbench.Experiments.Plans;
using SatCluster.Workbench.Experiments.Plots;
using SatCluster.Workbench.Experiments.Results;
using static SatCluster.Workbench.Experiments.Measuring.Digits;
using static SatCluster.Workbench.Experiments.Reports.Html;

namespace SatCluster.Workbench.Experiments.Reports;

/// <summary>The figures and tables of one comparison.</summary>
internal sealed class ComparisonSection(Plan plan, Comparison comparison, Exhibits exhibits)
{
    private readonly Lineup _lineup = new(plan, comparison);
    private readonly string _prefix = comparison.IsSimulated ? "simulated" : "measured";

    private int RunsEach => comparison.Formulas.Length * comparison.Seeds.Length;

    private string CostName => comparison.IsSimulated ? "simulated makespan in ticks" : "wall time in seconds";

    public XElement Build() => Tag(
        "section",
        Tag("h2", comparison.IsSimulated ? "Simulated runs" : "Measured runs"),
        Tag("p", Introduction()),
        Scores().ToArray(),
        Cactus(),
        Scatters(),
        SpeedUps().ToArray(),
        CubeCosts().ToArray(),
        ByFormula());

    private static string WorkersOf(Variant variant) =>
        variant.Configuration.Baseline is null ? $"{variant.Workers}" : "–";

    private static object BoldIf(bool isBest, string text) => isBest ? Tag("b", text) : text;

    private string Introduction() =>
        $"{Count(comparison.Formulas.Length, "formula")} with {Count(comparison.Seeds.Length, "seed")} each. " +
        (comparison.IsSimulated
            ? "The workers were simulated in lockstep, and a run's cost is its makespan in ticks, not a measured time."
            : "A run's cost is its wall time.") +
        " In PAR-2, an unsolved run counts as twice the " +
        (!comparison.IsSimulated ? $"limit of {comparison.Limit} s."
            : comparison.HasTickLimit ? $"limit of {Round(comparison.Limit)} ticks."
            : $"longest makespan of this section, {Three(comparison.Limit)} ticks.");

    private IEnumerable<XElement> Scores()
    {
        Dictionary<Variant, Spread> scores = comparison.Variants.ToDictionary(variant => variant, comparison.Par2Of);
        double best = scores.Values.Min(score => score.Mean);
        bool hasTrust = comparison.Variants.Any(variant => Trusted(variant) > 0);
        bool hasCuts = comparison.Variants.Any(variant => comparison.CutShort(variant) > 0);
        yield return exhibits.Table(
            $"Runs solved, of {RunsEach}, and PAR-2 in {comparison.Unit}: the mean over the seeds, with their " +
                "standard deviation and range. The lowest is bold." +
                (hasTrust ? " † UNSAT answers that rest on an external solver, with no proof." : "") +
                (hasCuts ? " ‡ Runs that the wall timeout cut short, so that the score may be too high." : ""),
            words: 1,
            ["configuration", "workers", "solved", "SAT", "UNSAT", "PAR-2", "s.d.", "least", "most"],
            comparison.Variants.Select(variant => new[]
            {
                variant.Configuration.Name,
                WorkersOf(variant),
                comparison.Solved(variant) + (comparison.CutShort(variant) is > 0 and var cut ? $" (+{cut}‡)" : ""),
                $"{comparison.Solved(variant, RowStatus.Sat)}",
                comparison.Solved(variant, RowStatus.Unsat) + (Trusted(variant) > 0 ? $" ({Trusted(variant)}†)" : ""),
                BoldIf(scores[variant].Mean == best, Three(scores[variant].Mean)),
                Three(scores[variant].Deviation),
                Three(scores[variant].Least),
                Three(scores[variant].Most),
            }));
        yield return exhibits.Figure(
            $"PAR-2. A bar is the mean, and a dot is one seed. Shorter is better.{_lineup.Remark}",
            ($"{_prefix}-par2", ScoreChart.Draw(Each(variant => scores[variant]), $"PAR-2 in {comparison.Unit}")));

        int Trusted(Variant variant) =>
            comparison.RunsOf(variant).Count(run => run.IsSolved && run.Record.RestsOn is not null);
    }

    private XElement Cactus()
    {
        (string, Ink, double[] Costs)[] curves =
            Each(variant => comparison.RunsOf(variant).Where(run => run.IsSolved).Select(run => run.Cost).ToArray());
        var axis = new LogAxis(CostName, curves.SelectMany(curve => curve.Costs));
        return exhibits.Figure(
            $"The solved runs, ordered by their {CostName}. Lower and further right is better." +
                _lineup.Remark,
            ($"{_prefix}-cactus", CactusChart.Draw(curves, RunsEach, axis)));
    }

    private XElement? Scatters()
    {
        Variant[] rivals = _lineup.Leaders.Length > 1
            ? _lineup.Leaders
            : [.. new[] { comparison.Variants[0], comparison.Variants[^1] }.Distinct()];
        return rivals.Length < 2 ? null : exhibits.Figure(
            $"Each formula's {CostName}, as the median over the seeds. Below the diagonal, the configuration on " +
                $"the upright axis beats {_lineup.NameOf(rivals[0])}. Dotted lines mark a factor of 2, and points " +
                $"on a dashed line were not solved.{_lineup.Remark}",
            [.. rivals.Index().Skip(1).Select(up => ($"{_prefix}-scatter-{up.Index}", Scatter(rivals[0], up.Item)))]);
    }

    private Chart Scatter(Variant across, Variant up) => ScatterChart.Draw(
        $"{_lineup.NameOf(across)} ({comparison.Unit})",
        $"{_lineup.NameOf(up)} ({comparison.Unit})",
        Array.ConvertAll(comparison.Formulas, formula =>
            (comparison.AnswerTo(formula), comparison.MedianCost(across, formula), comparison.MedianCost(up, formula))),
        unsolved: 2 * comparison.Limit);

    private IEnumerable<XElement> SpeedUps()
    {
        SpeedUp[][] curves = SpeedUp.CurvesOf(comparison);
        if (curves.Length == 0)
        {
            if (comparison.Variants.Length > _lineup.Leaders.Length)
                yield return Tag("p", "There is no speed-up to show: no formula was solved with every worker count.");
            yield break;
        }

        string name = comparison.IsSimulated ? "simulated speed-up" : "speed-up";
        (string, Ink, SpeedUp[])[] lines = Array.ConvertAll(
            curves, curve => (curve[^1].Variant.Configuration.Name, _lineup.InkOf(curve[^1].Variant), curve));
        yield return exhibits.Figure(
            $"The {name} of each configuration over itself with its fewest workers, as a geometric mean over the " +
                "formulas that it solved in every run. Whiskers span the seeds.",
            ($"{_prefix}-speed-up", SpeedUpChart.Draw(lines, name)));
        yield return exhibits.Table(
            $"The {name} of that figure. Efficiency divides it by the ratio of the workers. The last column compares " +
                "the summed costs, in which hard formulas weigh more.",
            words: 1,
            ["configuration", "workers", "formulas", "speed-up", "least", "most", "efficiency", "of the sum"],
            curves.SelectMany(curve => curve.Skip(1)).Select(step => new[]
            {
                step.Variant.Configuration.Name, $"{step.Variant.Workers}", $"{step.Formulas}", Three(step.Factor),
                Three(step.BySeed.Least), Three(step.BySeed.Most), $"{100 * step.Efficiency:F0}%", Three(step.OfTotal),
            }));
    }

    private IEnumerable<XElement> CubeCosts()
    {
        (string Name, Ink, CostHistogram Costs)[] curves =
            Array.FindAll(Each(comparison.CubeCostsOf), curve => curve.Value.Total > 0);
        if (curves.Length == 0)
        {
            yield return Tag("p", "There are no cube costs to show. Only runs on this machine that split have them.");
            yield break;
        }

        yield return exhibits.Figure(
            $"The costs of the cubes of all runs. The steeper a curve, the more even the cubes.{_lineup.Remark}",
            ($"{_prefix}-cube-costs", CubeCostChart.Draw(curves)));
        yield return exhibits.Table(
            "Quantiles of those costs in ticks, to within 6%.",
            words: 1,
            ["configuration", "cubes", "10%", "median", "90%", "99%", "largest"],
            curves.Select(curve => (string[])
            [
                curve.Name,
                $"{curve.Costs.Total:N0}",
                .. ((double[])[0.1, 0.5, 0.9, 0.99, 1]).Select(share => Three(curve.Costs.Quantile(share))),
            ]));
    }

    private XElement ByFormula() => exhibits.Table(
        $"Each formula's {CostName}, as the median over the seeds. The lowest is bold, and a dash means that half " +
            $"of the seeds or more did not solve it.{_lineup.Remark}",
        words: 2,
        ["formula", "answer", .. _lineup.Shown.Select(_lineup.NameOf)],
        comparison.Formulas.Select(FormulaRow));

    private object[] FormulaRow(PlanFormula formula)
    {
        double[] costs = Array.ConvertAll(_lineup.Shown, variant => comparison.MedianCost(variant, formula));
        string answer = comparison.AnswerTo(formula) switch
        {
            Verdict.Satisfiable => "SAT",
            Verdict.Unsatisfiable => "UNSAT",
            _ => "–",
        };
        double best = costs.Append(double.MaxValue).Min();
        return [formula.Name, answer, .. costs.Select(cost => BoldIf(cost == best, Three(cost)))];
    }

    private (string Name, Ink Ink, T Value)[] Each<T>(Func<Variant, T> value) =>
        Array.ConvertAll(_lineup.Shown, variant => (_lineup.NameOf(variant), _lineup.InkOf(variant), value(variant)));
}
