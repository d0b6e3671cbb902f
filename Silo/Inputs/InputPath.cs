using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Input;

namespace SatCluster.Silo.Inputs;

/// <summary>Opens what a user names as input: a file, a named pipe, or <c>-</c> for standard input.</summary>
internal static class InputPath
{
    public const string StandardInput = "-";

    /// <exception cref="FormulaException">The file cannot be opened.</exception>
    public static Stream Open(string path, CancellationToken cancellation)
    {
        if (path == StandardInput)
            return new InterruptibleStream(Console.OpenStandardInput, cancellation);

        return MayBlock(path)
            ? new InterruptibleStream(() => InputFile.Open(path), cancellation)
            : InputFile.Open(path);
    }

    /// <summary>Whether this may be a pipe or device: those have no length, unlike any file worth reading.</summary>
    public static bool MayBlock(string path)
    {
        if (path == StandardInput)
            return true;
        if (path.Length == 0)
            return false;

        var file = new FileInfo(path);
        if (file.Exists && file.Attributes.HasFlag(FileAttributes.ReparsePoint))
            return new FileInfo(RealPath.Of(path)) is not { Exists: true, Length: > 0 };

        return file is { Exists: true, Length: 0 };
    }

    /// <summary>What messages call the input.</summary>
    public static string NameOf(string path) => path == StandardInput ? "standard input" : path;
}
