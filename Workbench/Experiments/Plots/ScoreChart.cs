using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;
using SatCluster.Workbench.Experiments.Measuring;

namespace SatCluster.Workbench.Experiments.Plots;

/// <summary>A bar for each contestant's mean score, with a dot for each seed's.</summary>
internal static class ScoreChart
{
    public static Chart Draw((string Name, Ink Ink, Spread Score)[] rows, string title)
    {
        var score = new LinearAxis
        {
            Title = title,
            Minimum = 0,
            Maximum = 1.04 * rows.Max(row => row.Score.Most),
            MinorTickSize = 0,
            LabelFormatter = Digits.Round,
        };
        var names = new CategoryAxis { StartPosition = 1, EndPosition = 0, TickStyle = TickStyle.None };
        names.AxisTickToLabelDistance = 8;
        names.Labels.AddRange(rows.Select(row => Chart.AsText(row.Name)));
        (names.Minimum, names.Maximum) = (-0.6, rows.Length - 0.4);
        var chart = new Chart(score, names) { Height = 84 + (30 * rows.Length) };
        names.MajorGridlineStyle = LineStyle.None;
        foreach ((int index, (_, Ink ink, Spread spread)) in rows.Index())
        {
            var bar = new RectangleBarSeries { FillColor = OxyColor.FromAColor(110, ink.Colour), StrokeThickness = 0 };
            bar.Items.Add(new RectangleBarItem(0, index - 0.32, spread.Mean, index + 0.32));
            var seeds = new ScatterSeries { MarkerType = MarkerType.Circle, MarkerFill = ink.Colour, MarkerSize = 3.2 };
            seeds.Points.AddRange(spread.Values.Select(value => new ScatterPoint(value, index)));
            chart.Add(bar);
            chart.Add(seeds);
        }

        return chart;
    }
}
