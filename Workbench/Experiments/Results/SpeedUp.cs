using SatCluster.Workbench.Experiments.Measuring;
using SatCluster.Workbench.Experiments.Plans;

namespace SatCluster.Workbench.Experiments.Results;

/// <summary>How much quicker a variant is than its configuration with the fewest workers.</summary>
/// <param name="Variant">The configuration and its workers.</param>
/// <param name="Ideal">The ratio of the workers.</param>
/// <param name="BySeed">The geometric mean over the formulas.</param>
/// <param name="OfTotal">The ratio of the summed costs, in which hard formulas weigh more.</param>
/// <param name="Formulas">How many formulas it rests on.</param>
internal sealed record SpeedUp(Variant Variant, double Ideal, Spread BySeed, double OfTotal, int Formulas)
{
    public double Factor => BySeed.Values.GeometricMean();

    public double Efficiency => Factor / Ideal;

    /// <summary>
    /// A curve for each configuration with several worker counts. It rests on the formulas that the configuration
    /// solved in every run, since a limit says nothing about a ratio.
    /// </summary>
    public static SpeedUp[][] CurvesOf(Comparison comparison) =>
    [
        .. comparison.Variants.GroupBy(variant => variant.Configuration)
            .Select(variants => CurveOf(comparison, [.. variants]))
            .Where(curve => curve.Length > 1),
    ];

    private static SpeedUp[] CurveOf(Comparison comparison, Variant[] variants)
    {
        PlanFormula[] solved = Array.FindAll(
            comparison.Formulas,
            formula => variants.SelectMany(variant => comparison.RunsOf(variant, formula)).All(run => run.IsSolved));
        Variant fewest = variants[0];
        return solved.Length == 0 ? [] : Array.ConvertAll(variants, variant => new SpeedUp(
            variant,
            (double)variant.Workers / fewest.Workers,
            new Spread(Array.ConvertAll(comparison.Seeds, seed => Ratio(variant, seed))),
            Total(fewest) / Total(variant),
            solved.Length));

        double Ratio(Variant variant, int seed) => solved
            .Select(formula => comparison[fewest, formula, seed].Cost / comparison[variant, formula, seed].Cost)
            .GeometricMean();

        double Total(Variant variant) =>
            solved.SelectMany(formula => comparison.RunsOf(variant, formula)).Sum(run => run.Cost);
    }
}
