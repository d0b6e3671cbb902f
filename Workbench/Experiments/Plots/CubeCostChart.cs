using OxyPlot;
using OxyPlot.Axes;
using SatCluster.Workbench.Experiments.Measuring;

namespace SatCluster.Workbench.Experiments.Plots;

/// <summary>The share of the cubes that cost at most so much. A steep curve means cubes of even cost.</summary>
internal static class CubeCostChart
{
    public static Chart Draw((string Name, Ink Ink, CostHistogram Costs)[] curves)
    {
        DataPoint[][] lines = Array.ConvertAll(curves, curve => Cumulate(curve.Costs).ToArray());
        var share = new LinearAxis
        {
            Title = "cubes that cost no more, %",
            Minimum = 0,
            Maximum = 102,
            MajorStep = 25,
            MinorTickSize = 0,
        };
        var ticks = new LogAxis("ticks for one cube", lines.SelectMany(line => line).Select(point => point.X));
        var chart = new Chart(ticks, share) { Height = 360 };
        foreach (((string name, Ink ink, _), DataPoint[] line) in curves.Zip(lines))
            chart.Line(name, ink with { Marker = MarkerType.None }, line).StrokeThickness = 2;
        chart.ShowLegend();
        return chart;
    }

    private static IEnumerable<DataPoint> Cumulate(CostHistogram costs)
    {
        long total = costs.Total, seen = 0;
        foreach ((int bin, long count) in costs.Counts)
        {
            yield return new DataPoint(CostHistogram.StartOf(bin), 100.0 * seen / total);
            seen += count;
            yield return new DataPoint(CostHistogram.StartOf(bin + 1), 100.0 * seen / total);
        }
    }
}
