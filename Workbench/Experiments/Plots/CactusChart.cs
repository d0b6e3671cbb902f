using OxyPlot;
using OxyPlot.Axes;

namespace SatCluster.Workbench.Experiments.Plots;

/// <summary>For each contestant, how many runs it solves within each cost. Lower and further right is better.</summary>
internal static class CactusChart
{
    private const int MostMarkers = 150;

    /// <param name="curves">Each contestant, with the costs of the runs that it solved.</param>
    /// <param name="runs">How many runs each had.</param>
    /// <param name="cost">The upright axis.</param>
    public static Chart Draw(IEnumerable<(string Name, Ink Ink, double[] Costs)> curves, int runs, Axis cost)
    {
        var solved = new LinearAxis
        {
            Title = $"runs solved, of {runs}",
            Minimum = 0,
            Maximum = runs * 1.03,
            MinimumMajorStep = 1,
            MinorTickSize = 0,
        };
        var chart = new Chart(solved, cost);
        foreach ((string name, Ink ink, double[] costs) in curves)
        {
            chart.Line(
                name,
                costs.Length > MostMarkers ? ink with { Marker = MarkerType.None } : ink,
                costs.Order().Select((value, index) => new DataPoint(index + 1, value)));
        }

        chart.ShowLegend();
        return chart;
    }
}
