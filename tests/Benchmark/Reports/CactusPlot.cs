using OxyPlot.Axes;
using SatCluster.Benchmark.Running;
using SatCluster.Workbench.Experiments.Plots;

namespace SatCluster.Benchmark.Reports;

/// <summary>The cactus plot of a race.</summary>
internal static class CactusPlot
{
    public static void Write(string path, Attempt[] attempts, int timeout)
    {
        ILookup<string, Attempt> bySolver = attempts.ToLookup(attempt => attempt.Solver);
        var seconds = new LinearAxis
        {
            Title = "seconds for one run",
            Minimum = 0,
            Maximum = timeout,
            MinimumMajorStep = 1,
            MinorTickSize = 0,
        };
        var curves = bySolver.Select((solver, index) => (solver.Key, Ink.Numbered(index), TimesOf(solver)));
        CactusChart.Draw(curves, bySolver.First().Count(), seconds).ToSvg("cactus").Save(path);
    }

    private static double[] TimesOf(IEnumerable<Attempt> attempts) =>
        [.. attempts.Where(attempt => attempt.Solved).Select(attempt => attempt.Seconds)];
}
