using System.Xml;
using SatCluster.Solver.Formulas;

namespace SatCluster.Workbench.Experiments.Plots;

internal static class Markup
{
    /// <summary>Spells out what XML cannot hold, and what would hide or reorder text.</summary>
    public static string Legible(string text) => string.Concat(
        FormulaException.Printable(text).EnumerateRunes().Select(letter =>
            letter.IsBmp && !XmlConvert.IsXmlChar((char)letter.Value) ? $"\\u{letter.Value:X4}" : $"{letter}"));
}
