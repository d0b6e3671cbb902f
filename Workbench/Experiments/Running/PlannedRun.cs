using System.Security.Cryptography;
using System.Text;
using SatCluster.Silo.Rows;
using SatCluster.Solver.Jobs;
using SatCluster.Workbench.Experiments.Measuring;
using SatCluster.Workbench.Experiments.Plans;

namespace SatCluster.Workbench.Experiments.Running;

/// <summary>One formula, solved once.</summary>
internal sealed class PlannedRun
{
    private PlannedRun(PlanFormula formula, Variant variant, int seed, string solver)
    {
        (Formula, Variant, Seed) = (formula, variant, seed);
        Configuration configuration = variant.Configuration;
        string options = configuration.Baseline is null
            ? solver + Encoding.UTF8.GetString(new RowOptions(Options, configuration.Reading).Json)
            : $"{Options.Timeout}";
        Key = Digest([formula.Sha256, $"{seed}", configuration.CommandLine, options, .. configuration.Ingredients]);
    }

    public PlanFormula Formula { get; }

    public Variant Variant { get; }

    public int Seed { get; }

    /// <summary>A hash of all that decides the outcome, and of no name.</summary>
    public string Key { get; }

    public SolveOptions Options => Variant.Configuration.Solving with { Workers = Variant.Workers, Seed = Seed };

    /// <summary>Who solves it, in words.</summary>
    public string Contestant => Variant.Configuration.Baseline is null
        ? $"{Variant.Configuration.Name} ({Digits.Count(Variant.Workers, "worker")}, seed {Seed})"
        : $"{Variant.Configuration.Name} (seed {Seed})";

    /// <summary>
    /// Rivals follow each other on a formula, so a machine that slows down meets them alike, and an experiment that
    /// is cut short can be compared as far as it got.
    /// </summary>
    /// <param name="plan">What to run.</param>
    /// <param name="solver">Names the build of satcluster that will solve.</param>
    public static PlannedRun[] AllOf(Plan plan, string solver) =>
    [
        .. from seed in plan.Seeds
           from formula in plan.Formulas
           from variant in plan.Variants
           select new PlannedRun(formula, variant, seed, solver),
    ];

    public static string Digest(params string[] parts) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\0', parts))), 0, 16);

    public override string ToString() => $"{Formula.Name} by {Contestant}";
}
