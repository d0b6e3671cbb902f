using OxyPlot;

namespace SatCluster.Workbench.Experiments.Plots;

/// <summary>
/// Estimates the room that text needs, on the generous side, since the viewer chooses the font. OxyPlot's own estimate
/// is too narrow and counts only Latin letters, which clips names.
/// </summary>
internal sealed class TextRuler() : PdfRenderContext(1, 1, OxyColors.White)
{
    public static double WidthOf(string text, double fontSize) => fontSize * text.Sum(WidthOf);

    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
        new(WidthOf(text ?? "", fontSize), 1.15 * fontSize);

    private static double WidthOf(char letter) => letter switch
    {
        'i' or 'j' or 'l' or 'f' or 't' or 'r' or ' ' or '.' or ',' or '-' or '(' or ')' => 0.36,
        'm' or 'w' or 'M' or 'W' or '@' or '%' or > '\u052F' => 1,
        _ => char.IsUpper(letter) ? 0.75 : 0.6,
    };
}
