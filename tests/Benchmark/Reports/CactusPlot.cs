using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;
using SatCluster.Benchmark.Running;

namespace SatCluster.Benchmark.Reports;

/// <summary>For each solver, how many runs it solves within each time. Lower and further right is better.</summary>
internal static class CactusPlot
{
    // Colours that colour-blind readers can tell apart, each with a marker of its own.
    private static readonly (string Colour, MarkerType Marker)[] Styles =
    [
        ("#0072B2", MarkerType.Circle),
        ("#E69F00", MarkerType.Square),
        ("#009E73", MarkerType.Triangle),
        ("#CC79A7", MarkerType.Diamond),
    ];

    public static void Write(string path, Attempt[] attempts, int timeout)
    {
        var plot = new PlotModel { Background = OxyColors.White, DefaultFont = "Helvetica", Padding = new(16) };
        plot.Legends.Add(new Legend { LegendPosition = LegendPosition.LeftTop, LegendLineSpacing = 8 });
        ILookup<string, Attempt> bySolver = attempts.ToLookup(attempt => attempt.Solver);
        int runs = bySolver.First().Count();
        plot.Axes.Add(Axis(AxisPosition.Bottom, $"runs solved, of {runs}", runs + 1));
        plot.Axes.Add(Axis(AxisPosition.Left, "seconds for one run", timeout));
        foreach ((IGrouping<string, Attempt> solver, (string colour, MarkerType marker)) in bySolver.Zip(Styles))
        {
            var line = new LineSeries
            {
                // The legend clips a title to its width in Helvetica, and a viewer may use a wider font.
                Title = solver.Key.PadRight(24, '\u00A0'),
                Color = OxyColor.Parse(colour),
                MarkerFill = OxyColor.Parse(colour),
                MarkerType = marker,
            };
            IEnumerable<double> times = solver.Where(attempt => attempt.Solved).Select(attempt => attempt.Seconds);
            line.Points.AddRange(times.Order().Select((seconds, index) => new DataPoint(index + 1, seconds)));
            plot.Series.Add(line);
        }

        using FileStream file = File.Create(path);
        new SvgExporter { Width = 760, Height = 460, UseVerticalTextAlignmentWorkaround = true }.Export(plot, file);
    }

    private static LinearAxis Axis(AxisPosition position, string title, int maximum) => new()
    {
        Position = position,
        Title = title,
        AxisTitleDistance = 18,
        Minimum = 0,
        Maximum = maximum,
        MinimumMajorStep = 1,
        MinorTickSize = 0,
        MajorGridlineStyle = LineStyle.Dot,
    };
}
