using System.Globalization;
using System.Text;

namespace SatCluster.Solver.Formulas;

/// <summary>An input cannot be read. The message has the file, the line and the cause, and is safe to print.</summary>
public sealed class FormulaException : Exception
{
    internal FormulaException(string file, long line, string cause, Exception? inner = null)
        : base(Describe(file, line, cause), inner) => Line = line;

    /// <summary>The line at which reading stopped, counted from 1; or 0 if the file could not be opened.</summary>
    public long Line { get; }

    internal static string Describe(string file, long line, string cause) =>
        Printable(line > 0 ? $"{file}: line {line}: {cause}" : file.Length > 0 ? $"{file}: {cause}" : cause);

    /// <summary>Spells out the characters that a terminal would obey or hide.</summary>
    internal static string Printable(string text)
    {
        var printable = new StringBuilder(text.Length);
        foreach (char character in text)
        {
            if (char.GetUnicodeCategory(character) is UnicodeCategory.Control or UnicodeCategory.Format
                or UnicodeCategory.LineSeparator or UnicodeCategory.ParagraphSeparator)
            {
                printable.Append(CultureInfo.InvariantCulture, $"\\u{(int)character:X4}");
            }
            else
            {
                printable.Append(character);
            }
        }

        return printable.ToString();
    }
}
