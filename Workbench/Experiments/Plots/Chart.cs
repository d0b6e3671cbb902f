using System.Xml.Linq;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace SatCluster.Workbench.Experiments.Plots;

/// <summary>One plot in the common style, and its SVG.</summary>
internal sealed class Chart
{
    private const int FontSize = 13;
    private const int LegendLine = 19;

    // OxyPlot takes ^{ and _{ for mathematics. This character keeps it from seeing them, and is removed afterwards.
    private const string Joiner = "\u2060";

    private readonly PlotModel _plot = new()
    {
        Background = OxyColors.White,
        DefaultFont = "Helvetica",
        DefaultFontSize = FontSize,
        Padding = new(10, 12, 18, 10),
        PlotAreaBorderColor = OxyColors.DimGray,
    };

    public Chart(Axis bottom, Axis left)
    {
        (bottom.Position, left.Position) = (AxisPosition.Bottom, AxisPosition.Left);
        foreach (Axis axis in (Axis[])[bottom, left])
        {
            axis.Title = axis.Title is null ? null : AsText(axis.Title);
            axis.AxisTitleDistance = 10;
            axis.TicklineColor = axis.MinorTicklineColor = OxyColors.DimGray;
            axis.MajorGridlineStyle = LineStyle.Solid;
            axis.MajorGridlineColor = OxyColor.FromRgb(232, 232, 232);
            _plot.Axes.Add(axis);
        }
    }

    public int Width { get; init; } = 760;

    public int Height { get; set; } = 420;

    /// <summary>A user's words in a form that is drawn letter for letter.</summary>
    public static string AsText(string words) => Markup.Legible(words).Replace("{", Joiner + "{");

    public void Add(Series series) => _plot.Series.Add(series);

    /// <summary>Adds a curve, and its name to the legend.</summary>
    public LineSeries Line(string name, Ink ink, IEnumerable<DataPoint> points)
    {
        var line = new LineSeries
        {
            Title = AsText(name),
            Color = ink.Colour,
            LineStyle = ink.Dashes,
            StrokeThickness = 1.6,
            MarkerType = ink.Marker,
            MarkerFill = ink.Colour,
            MarkerSize = 3.2,
        };
        line.Points.AddRange(points);
        Add(line);
        return line;
    }

    /// <summary>Adds a thin line to read the data against.</summary>
    public void Guide(string? name, LineStyle dashes, params DataPoint[] points)
    {
        LineSeries line = Line(name ?? "", new Ink(OxyColors.Gray, MarkerType.None, dashes), points);
        line.StrokeThickness = 1;
        line.RenderInLegend = name is not null;
    }

    /// <summary>Adds a legend in one row above the plot, for a few short names.</summary>
    public void ShowLegendAbove() => AddLegend(LegendPosition.TopRight, LegendOrientation.Horizontal).LegendMargin = 2;

    /// <summary>Adds a legend of the curves so far: beside the plot, or below it if the names are long.</summary>
    public void ShowLegend()
    {
        string[] names = [.. _plot.Series.Where(series => series.RenderInLegend).Select(series => series.Title)];
        bool fitsBeside = names.All(name => TextRuler.WidthOf(name, FontSize) < Width / 4.0);
        AddLegend(fitsBeside ? LegendPosition.RightTop : LegendPosition.BottomLeft, LegendOrientation.Vertical);
        int needed = LegendLine * names.Length;
        Height = fitsBeside ? Math.Max(Height, needed + 100) : Height + needed;
    }

    /// <param name="id">Starts each id within, which must be unique among the plots of one page.</param>
    public XElement ToSvg(string id)
    {
        // A long title shrinks to the length of its axis.
        foreach (Axis axis in _plot.Axes.Where(axis => axis.Title is not null))
        {
            double room = (axis.IsHorizontal() ? Width : Height) - 60;
            axis.TitleFontSize = Math.Min(FontSize, room / TextRuler.WidthOf(axis.Title, 1));
        }

        var exporter = new SvgExporter
        {
            Width = Width,
            Height = Height,
            IsDocument = false,
            TextMeasurer = new TextRuler(),
            UseVerticalTextAlignmentWorkaround = true,
        };
        XElement svg = XElement.Parse(exporter.ExportToString(_plot));
        svg.SetAttributeValue("viewBox", $"0 0 {Width} {Height}");
        foreach (XText text in svg.DescendantNodes().OfType<XText>())
            text.Value = text.Value.Replace(Joiner, "");

        // The exporter puts a text's baseline where the foot of its line belongs.
        foreach (XElement text in svg.Descendants(svg.Name.Namespace + "text"))
            text.SetAttributeValue("dy", "-0.22em");
        foreach (XAttribute attribute in svg.Descendants().Attributes())
        {
            attribute.Value = attribute.Name.LocalName switch
            {
                "id" => $"{id}-{attribute.Value}",
                "clip-path" => attribute.Value.Replace("#", $"#{id}-"),
                "font-family" => "Helvetica, Arial, sans-serif",
                _ => attribute.Value,
            };
        }

        return svg;
    }

    private Legend AddLegend(LegendPosition position, LegendOrientation orientation)
    {
        var legend = new Legend
        {
            LegendPosition = position,
            LegendPlacement = LegendPlacement.Outside,
            LegendOrientation = orientation,
            LegendFontSize = FontSize,
            LegendLineSpacing = 4,
            LegendSymbolLength = 26,
            LegendPadding = 4,
        };
        _plot.Legends.Add(legend);
        return legend;
    }
}
