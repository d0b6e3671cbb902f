using SatCluster.Silo.Inputs;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Input;

namespace SatCluster.Workbench.Inputs;

/// <summary>Reads a file of paths, one a line, as a shell, an editor, Explorer or a spreadsheet wrote it.</summary>
internal static class PathList
{
    private static readonly string[] Headings = ["file", "files", "filename", "path", "paths", "name", "formula"];

    /// <exception cref="FormulaException">The list cannot be read.</exception>
    public static List<string> Read(string list, CancellationToken cancellation)
    {
        using Stream content = InputPath.Open(list, cancellation);
        return TextInput.Parse(content, InputPath.NameOf(list), long.MaxValue, Parse, cancellation);

        List<string> Parse(Scanner scanner)
        {
            List<string> paths = [];
            Cells.SkipSeparatorLine(scanner);
            do
            {
                cancellation.ThrowIfCancellationRequested();
                if (PathIn(scanner.ReadText(), isFirst: paths.Count == 0) is { } path)
                    paths.Add(path);
            }
            while (scanner.TrySkipLineEnd());
            return paths;
        }
    }

    /// <summary>A name may hold any character, so a line is tidied only if no file is called just that.</summary>
    private static string? PathIn(string line, bool isFirst)
    {
        if (Path.Exists(line))
            return line;

        string path = line.Trim().Trim('\uFEFF', (char)Scanner.ControlZ).Trim();
        if (Path.Exists(path))
            return path;

        path = path.TrimEnd(',', ';', '\t', ' ');
        if (path is ['"', .. var quoted, '"'])
            path = quoted.Replace("\"\"", "\"", StringComparison.Ordinal);
        else if (path is ['\'', .. var literal, '\''])
            path = literal;
        if (Array.Find([path, path.Trim().Replace('\\', '/')], Path.Exists) is { } found)
            return found;

        bool isHeading = isFirst && Headings.Contains(path, StringComparer.OrdinalIgnoreCase);
        return isHeading || path is "" or "#" or ['#', ' ', ..] ? null : path;
    }
}
