using SatCluster.Solver.Formulas;

namespace SatCluster.Silo.CommandLine;

/// <summary>Errors, warnings and notes, on standard error.</summary>
internal static class Messages
{
    /// <summary>Whether a person is watching, on a terminal that can redraw a line.</summary>
    public static bool IsInteractive =>
        !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";

    public static void Error(string message) => Note($"satcluster: error: {message}");

    public static void Warning(string message) => Note($"satcluster: warning: {message}");

    public static void Warnings(Formula formula)
    {
        for (int index = 0; index < formula.Warnings.Count; index++)
            Warning(formula.Warnings[index]);
    }

    /// <summary>Control characters, as in a file's name, are spelt out lest they drive the terminal.</summary>
    public static void Note(string line) => Raw(FormulaException.Printable(line) + Environment.NewLine);

    /// <summary>Writes as it is. A message that cannot be shown must not cost the user the answer.</summary>
    public static void Raw(string text)
    {
        try
        {
            Console.Error.Write(text);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            Console.SetError(TextWriter.Null);
        }
    }
}
