using OxyPlot;
using SatCluster.Workbench.Experiments.Results;

namespace SatCluster.Workbench.Experiments.Plots;

/// <summary>Speed-up against workers, with the range over the seeds and the line of perfect scaling.</summary>
internal static class SpeedUpChart
{
    public static Chart Draw((string Name, Ink Ink, SpeedUp[] Steps)[] curves, string title)
    {
        SpeedUp[] all = [.. curves.SelectMany(curve => curve.Steps)];
        double[] workers = [.. all.Select(step => (double)step.Variant.Workers).Distinct()];
        double most = workers.Max();
        double[] factors = [.. all.SelectMany(step => step.BySeed.Values.Append(step.Ideal))];
        IEnumerable<double> labelled = factors.Max() <= 4 * factors.Min()
            ? Enumerable.Range(1, 16).Select(quarters => quarters / 4.0)
            : Enumerable.Range(-10, 40).Select(power => Math.Pow(2, power));
        var chart = new Chart(new LogAxis("workers", workers, workers), new LogAxis(title, factors, labelled));
        foreach ((int index, int fewest) in curves.Select(curve => curve.Steps[0].Variant.Workers).Distinct().Index())
            chart.Guide(index == 0 ? "ideal" : null, LineStyle.LongDash, new(fewest, 1), new(most, most / fewest));

        double half = Math.Pow(most / workers.Min(), 0.007);
        foreach ((string name, Ink ink, SpeedUp[] steps) in curves)
        {
            chart.Line(name, ink, steps.Select(step => new DataPoint(step.Variant.Workers, step.Factor)));
            Ink thin = ink with { Marker = MarkerType.None, Dashes = LineStyle.Solid };
            var whiskers = chart.Line("", thin, steps.Skip(1).SelectMany(step => Whisker(step, half)));
            (whiskers.StrokeThickness, whiskers.MinimumSegmentLength, whiskers.RenderInLegend) = (1, 0, false);
        }

        chart.ShowLegend();
        return chart;
    }

    private static DataPoint[] Whisker(SpeedUp step, double half)
    {
        (double x, double low, double high) = (step.Variant.Workers, step.BySeed.Least, step.BySeed.Most);
        return
        [
            new(x / half, low), new(x * half, low), new(x, low), new(x, high), new(x / half, high), new(x * half, high),
            DataPoint.Undefined,
        ];
    }
}
