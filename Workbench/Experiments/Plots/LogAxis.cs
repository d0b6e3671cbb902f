using OxyPlot.Axes;
using SatCluster.Workbench.Experiments.Measuring;

namespace SatCluster.Workbench.Experiments.Plots;

/// <summary>A logarithmic axis whose labels are round numbers, or the ones given.</summary>
internal sealed class LogAxis : LogarithmicAxis
{
    private readonly double[] _labelled;
    private readonly double[] _marked = [];

    /// <summary>Spans the positive values with a margin, and at least a factor of 4.</summary>
    public LogAxis(string title, IEnumerable<double> values)
    {
        double[] shown = [.. values.Where(value => value > 0 && double.IsFinite(value)).DefaultIfEmpty(1)];
        double span = shown.Max() / shown.Min();
        double margin = Math.Max(Math.Pow(span, 0.04), Math.Sqrt(4 / span));
        (Title, Minimum, Maximum) = (title, shown.Min() / margin, shown.Max() * margin);
        _labelled = span > 300 ? Multiples(1) : span > 6 ? Multiples(1, 2, 5) : Multiples(1, 2, 3, 5);
        _marked = Multiples(2, 3, 4, 5, 6, 7, 8, 9);
        LabelFormatter = Digits.Round;
    }

    /// <summary>Spans the values, and labels the counts.</summary>
    public LogAxis(string title, IEnumerable<double> values, IEnumerable<double> counts)
    {
        double[] shown = [.. values];
        double margin = Math.Max(1.03, Math.Pow(shown.Max() / shown.Min(), 0.04));
        (Title, Minimum, Maximum) = (title, shown.Min() / margin, shown.Max() * margin);
        _labelled = [.. counts.Where(IsShown)];
        LabelFormatter = count => $"{count:0.###}";
    }

    public override void GetTickValues(
        out IList<double> majorLabelValues, out IList<double> majorTickValues, out IList<double> minorTickValues) =>
        (majorLabelValues, majorTickValues, minorTickValues) = (_labelled, _labelled, _marked);

    private bool IsShown(double value) => value >= Minimum && value <= Maximum;

    private double[] Multiples(params int[] factors) =>
    [
        .. Enumerable.Range(-12, 32)
            .SelectMany(power => factors.Select(factor => factor * Math.Pow(10, power)))
            .Where(IsShown),
    ];
}
