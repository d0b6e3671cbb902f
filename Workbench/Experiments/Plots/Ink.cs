using OxyPlot;

namespace SatCluster.Workbench.Experiments.Plots;

/// <summary>How one contestant is drawn.</summary>
internal sealed record Ink(OxyColor Colour, MarkerType Marker, LineStyle Dashes)
{
    // Colours that colour-blind readers can tell apart. Markers and dashes do the same in print.
    private static readonly string[] Colours =
        ["#0072B2", "#E69F00", "#009E73", "#CC79A7", "#D55E00", "#56B4E9", "#000000", "#8C7A00", "#7F7F7F"];

    private static readonly MarkerType[] Markers =
        [MarkerType.Circle, MarkerType.Square, MarkerType.Triangle, MarkerType.Diamond];

    private static readonly LineStyle[] Patterns = [LineStyle.Solid, LineStyle.Dash, LineStyle.Dot];

    public static Ink Numbered(int index) => new(
        OxyColor.Parse(Colours[index % Colours.Length]),
        Markers[index % Markers.Length],
        Patterns[index / Markers.Length % Patterns.Length]);
}
