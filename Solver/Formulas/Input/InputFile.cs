namespace SatCluster.Solver.Formulas.Input;

/// <summary>Opens a user's file, or says in plain words why it cannot be opened.</summary>
internal static class InputFile
{
    /// <exception cref="FormulaException">The file is missing, a folder, or not readable.</exception>
    public static FileStream Open(string path)
    {
        try
        {
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new FormulaException(path, 0, Explain(failure, path), failure);
        }
    }

    private static string Explain(Exception failure, string path) => failure switch
    {
        _ when Directory.Exists(path) => "this is a folder, not a file",
        FileNotFoundException or DirectoryNotFoundException => "no such file",
        UnauthorizedAccessException => "permission denied",
        ArgumentException => path.Length == 0 ? "the file name is empty" : "this is not a valid file name",
        _ => failure.Message,
    };
}
