using OxyPlot;
using OxyPlot.Series;
using SatCluster.Solver.Formulas;

namespace SatCluster.Workbench.Experiments.Plots;

/// <summary>Two contestants' costs, a point for each formula. Below the diagonal, the upright one wins.</summary>
internal static class ScatterChart
{
    private static readonly (Verdict Answer, string Name, Ink Ink)[] Kinds =
    [
        (Verdict.Satisfiable, "SAT", Ink.Numbered(0)),
        (Verdict.Unsatisfiable, "UNSAT", Ink.Numbered(4) with { Marker = MarkerType.Triangle }),
        (Verdict.Unknown, "undecided", Ink.Numbered(8) with { Marker = MarkerType.Square }),
    ];

    /// <param name="across">The title of the level axis.</param>
    /// <param name="up">The title of the upright axis.</param>
    /// <param name="points">An infinite cost stands for a formula that was not solved.</param>
    /// <param name="unsolved">Where to draw such a cost.</param>
    public static Chart Draw(string across, string up, (Verdict Answer, double X, double Y)[] points, double unsolved)
    {
        double[] costs = [.. points.SelectMany(point => new[] { point.X, point.Y })];
        double[] shown = Array.ConvertAll(costs, Place);
        var axis = new LogAxis(across, shown);
        var chart = new Chart(axis, new LogAxis(up, shown)) { Width = 385, Height = 385 };
        (double low, double high) = (axis.Minimum, axis.Maximum);
        chart.ShowLegendAbove();
        chart.Guide(null, LineStyle.Solid, new(low, low), new(high, high));
        chart.Guide(null, LineStyle.Dot, new(low, 2 * low), new(high / 2, high));
        chart.Guide(null, LineStyle.Dot, new(2 * low, low), new(high, high / 2));
        if (costs.Any(double.IsInfinity))
            chart.Guide(null, LineStyle.LongDash, new(low, unsolved), new(unsolved, unsolved), new(unsolved, low));

        foreach ((Verdict answer, string name, Ink ink) in Kinds)
        {
            var series = new ScatterSeries
            {
                Title = name,
                MarkerType = ink.Marker,
                MarkerSize = 4,
                MarkerFill = OxyColor.FromAColor(170, ink.Colour),
            };
            series.Points.AddRange(points.Where(point => point.Answer == answer)
                .Select(point => new ScatterPoint(Place(point.X), Place(point.Y))));
            if (series.Points.Count > 0)
                chart.Add(series);
        }

        return chart;

        double Place(double cost) => double.IsInfinity(cost) ? unsolved : cost;
    }
}
