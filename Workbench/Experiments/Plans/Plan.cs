namespace SatCluster.Workbench.Experiments.Plans;

/// <summary>A plan file, checked. Every formula is run by every variant with every seed.</summary>
internal sealed record Plan(
    string Title, PlanFormula[] Formulas, Configuration[] Configurations, int[] Seeds, TimeSpan Timeout)
{
    public IEnumerable<Variant> Variants => Configurations.SelectMany(
        configuration => configuration.Workers.Select(workers => new Variant(configuration, workers)));
}

/// <summary>A configuration with one of its worker counts.</summary>
internal sealed record Variant(Configuration Configuration, int Workers);
