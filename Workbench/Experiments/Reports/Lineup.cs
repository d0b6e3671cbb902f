using SatCluster.Workbench.Experiments.Measuring;
using SatCluster.Workbench.Experiments.Plans;
using SatCluster.Workbench.Experiments.Plots;
using SatCluster.Workbench.Experiments.Results;

namespace SatCluster.Workbench.Experiments.Reports;

/// <summary>Which variants of a comparison the plots show, under what names and in what inks.</summary>
internal sealed class Lineup
{
    private const int MostCurves = 6;

    private readonly Plan _plan;
    private readonly bool _namesWorkers;

    public Lineup(Plan plan, Comparison comparison)
    {
        _plan = plan;
        Variant[] all = comparison.Variants;
        Leaders = [.. all.GroupBy(variant => variant.Configuration).Select(variants => variants.Last())];
        Shown = all.Length <= MostCurves || Leaders.Length == 1 ? all : Leaders;
        int[] counts = [.. Shown.Where(IsOurs).Select(variant => variant.Workers).Distinct()];
        _namesWorkers = counts.Length > 1;
        Remark = counts is [var count] ? $" With {Digits.Count(count, "worker")}."
            : Shown.Length < all.Length ? " Each configuration has its most workers."
            : "";
    }

    /// <summary>Each configuration with its most workers.</summary>
    public Variant[] Leaders { get; }

    /// <summary>Every variant if a plot can hold them, and otherwise the leaders.</summary>
    public Variant[] Shown { get; }

    /// <summary>What a caption must add to the names.</summary>
    public string Remark { get; }

    public string NameOf(Variant variant) => _namesWorkers && IsOurs(variant)
        ? $"{variant.Configuration.Name}, {Digits.Count(variant.Workers, "worker")}"
        : variant.Configuration.Name;

    /// <summary>A configuration keeps its ink through the report, and its further variants get the next.</summary>
    public Ink InkOf(Variant variant) => Ink.Numbered(Leaders.Contains(variant)
        ? Array.IndexOf(_plan.Configurations, variant.Configuration)
        : _plan.Configurations.Length + Array.IndexOf([.. Shown.Except(Leaders)], variant));

    private static bool IsOurs(Variant variant) => variant.Configuration.Baseline is null;
}
