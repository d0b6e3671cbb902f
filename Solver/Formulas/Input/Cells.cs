using System.Globalization;
using System.Text;

namespace SatCluster.Solver.Formulas.Input;

/// <summary>Splits a line as a spreadsheet, a program or a person has written it.</summary>
internal static class Cells
{
    /// <summary>Moves past the line <c>sep=;</c>, with which a file tells Excel its separator.</summary>
    public static void SkipSeparatorLine(Scanner scanner)
    {
        ReadOnlySpan<byte> start = scanner.Input.Peek(9);
        start = start.StartsWith(Encoding.UTF8.Preamble) ? start[3..] : start;
        if (start.StartsWith("sep="u8) && start is [_, _, _, _, _, (byte)'\r' or (byte)'\n', ..])
            scanner.SkipRestOfLine();
    }

    /// <summary>The first of tab, semicolon, comma and bar that is outside quotes; or else a blank.</summary>
    public static char DelimiterOf(string line)
    {
        // Quoted text leaves a mark in its place, a comment may hold anything, and editors leave tabs at the ends.
        string bare = string.Join('"', line.Split('"').Where((_, index) => index % 2 == 0)).Split(" # ")[0].Trim();
        foreach (char delimiter in "\t;,|")
        {
            if (bare.Contains(delimiter))
                return delimiter;
        }

        return ' ';
    }

    public static string[] Split(string line) => Split(line, DelimiterOf(line));

    /// <summary>
    /// The cells, trimmed and without their quotes, up to the last that holds text. A no-break space is a blank. As the
    /// delimiter, a blank stands for any run of space, and a word that starts with # then starts a comment.
    /// </summary>
    public static string[] Split(string line, char delimiter)
    {
        List<string> cells = [];
        var cell = new StringBuilder();
        bool inQuotes = false;
        for (int index = 0; index < line.Length; index++)
        {
            char symbol = line[index];
            if (symbol == '"' && (inQuotes || cell.Length == 0))
            {
                if (inQuotes && index + 1 < line.Length && line[index + 1] == '"')
                    cell.Append(line[++index]);
                else
                    inQuotes = !inQuotes;
            }
            else if (inQuotes)
            {
                cell.Append(symbol);
            }
            else if (symbol == '#' && cell.Length == 0 && delimiter == ' ')
            {
                break;
            }
            else if (delimiter == ' ' ? IsSpace(symbol) : symbol == delimiter)
            {
                if (cell.Length > 0 || delimiter != ' ')
                    EndCell();
            }
            else if (cell.Length > 0 || !IsSpace(symbol))
            {
                cell.Append(symbol);
            }
        }

        EndCell();
        return [.. cells[..(cells.FindLastIndex(text => text.Length > 0) + 1)]];

        void EndCell()
        {
            while (cell.Length > 0 && IsSpace(cell[^1]))
                cell.Length--;
            cells.Add(cell.Replace('\u00A0', ' ').ToString());
            cell.Clear();
        }
    }

    public static bool IsNumber(string cell) => ValueOf(cell) is not null;

    /// <summary>The cell's number, with a decimal point or comma, or null if it holds none.</summary>
    public static double? ValueOf(string cell) =>
        cell.Any(char.IsAsciiDigit) && cell.Replace(',', '.').Replace('\u2212', '-') is var plain
        && double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            ? value
            : null;

    public static bool IsSpace(char symbol) =>
        char.IsWhiteSpace(symbol) || symbol is '\uFEFF' or (char)Scanner.ControlZ;
}
