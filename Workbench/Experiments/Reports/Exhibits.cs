using System.Xml.Linq;
using SatCluster.Workbench.Experiments.Plots;
using static SatCluster.Workbench.Experiments.Reports.Html;

namespace SatCluster.Workbench.Experiments.Reports;

/// <summary>Numbers a report's figures and tables, and keeps each plot for a file of its own.</summary>
internal sealed class Exhibits
{
    private int _figures;
    private int _tables;

    public Dictionary<string, XElement> Plots { get; } = [];

    public XElement Figure(string caption, params (string Id, Chart Chart)[] charts)
    {
        string label = $"Figure {++_figures}";
        foreach ((string id, Chart chart) in charts)
            Plots.Add(id, chart.ToSvg(id));
        IEnumerable<XElement> copies = charts.Select(chart => new XElement(Plots[chart.Id]));
        return Tag(
            "figure",
            Tag("div", Class("plots"), new XAttribute("role", "img"), new XAttribute("aria-label", label), copies),
            Caption(label, caption));
    }

    public XElement Table(string caption, int words, string[] header, IEnumerable<object[]> rows) => Tag(
        "figure", Caption($"Table {++_tables}", caption), Tag("div", Class("wide"), Html.Table(words, header, rows)));

    private static XElement Caption(string label, string text) => Tag("figcaption", Tag("b", $"{label}. "), text);
}
