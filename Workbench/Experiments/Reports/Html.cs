using System.Xml.Linq;
using SatCluster.Workbench.Experiments.Plots;

namespace SatCluster.Workbench.Experiments.Reports;

/// <summary>Builds a page as a tree, so that a string can only ever become text.</summary>
internal static class Html
{
    /// <summary>An element with an end tag, even if it is empty: HTML takes <c>&lt;td/&gt;</c> for a start.</summary>
    public static XElement Tag(string name, params object?[] content) =>
        new(name, "", content.Select(part => part is string text ? Markup.Legible(text) : part));

    public static XAttribute Class(string name) => new("class", name);

    /// <param name="words">How many columns, from the left, hold words and not numbers.</param>
    /// <param name="header">The columns' names.</param>
    /// <param name="rows">A cell is text or an element.</param>
    public static XElement Table(int words, IEnumerable<string> header, IEnumerable<IEnumerable<object>> rows)
    {
        XElement head = Tag("thead", Row("th", header.Select(Unbroken)));
        return Tag("table", head, Tag("tbody", rows.Select(row => Row("td", row))));

        static object Unbroken(string name) => name.Length <= 10 ? Tag("span", Class("short"), name) : name;

        XElement Row(string cell, IEnumerable<object> cells) =>
            Tag("tr", cells.Select((content, column) => Tag(cell, column < words ? null : Class("number"), content)));
    }
}
