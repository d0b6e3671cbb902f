namespace SatCluster.Workbench.Experiments.Plans;

/// <summary>Reads and checks a whole plan before any run starts. docs/experiments.md describes the format.</summary>
internal static class PlanReader
{
    private const int Version = 1;
    private const int MostRuns = 1_000_000;

    /// <param name="path">The plan's file.</param>
    /// <param name="generated">Where to write the formulas that it asks to have generated.</param>
    /// <param name="onCluster">Whether a cluster is to make its runs.</param>
    /// <param name="cancellation">Stops the reading.</param>
    public static Plan Read(string path, string generated, bool onCluster, CancellationToken cancellation)
    {
        PlanNode root = PlanText.Read(path, cancellation);
        PlanNode version = root["version"] ?? throw root.Mistake($"a plan needs the field \"version\": {Version}");
        if (version.Integer(1, int.MaxValue) is > Version and var newer)
            throw version.Mistake($"this satcluster reads version {Version}; version {newer} needs a newer one");

        root.AllowOnly("version", "title", "formulas", "timeout", "workers", "seeds", "options", "configurations");
        string title = root["title"]?.Text() ?? Path.GetFileNameWithoutExtension(root.File);
        string home = Path.GetDirectoryName(Path.GetFullPath(path))!;
        var timeout = TimeSpan.FromSeconds(root.Required("timeout").Number("seconds", 0.001, 2_000_000));
        int[] seeds = root["seeds"]?.DistinctIntegers(int.MinValue, int.MaxValue) ?? [0];
        Configuration[] configurations =
            new ConfigurationReader(root, home, timeout, onCluster, cancellation).ReadAll();
        PlanFormula[] formulas = new FormulaFinder(home, generated, cancellation).Find(root.Required("formulas"));

        var plan = new Plan(title, formulas, configurations, seeds, timeout);
        return plan.Variants.LongCount() * formulas.Length * seeds.Length is > MostRuns and var runs
            ? throw root.Mistake($"the plan has {runs:N0} runs, and the most is {MostRuns:N0}")
            : plan;
    }
}
