using SatCluster.Silo.CommandLine;
using SatCluster.Silo.Inputs;
using SatCluster.Workbench.Batches;

namespace SatCluster.Client.Arguments;

/// <summary>Catches a bad output path before any work is done or any input is lost.</summary>
internal static class Outputs
{
    public static void Check(string option, string output, params ReadOnlySpan<string?> inputs)
    {
        if (output == InputPath.StandardInput)
            throw new UsageException($"{option} takes the name of a file, not '-'");
        if (Directory.Exists(output))
            throw new UsageException($"{option} {output} is a folder, not a file");

        foreach (string? input in inputs)
        {
            if (input is { Length: > 0 } && RealPath.AreSame(output, PathOf(input)))
                throw new UsageException($"{option} {output} is also an input; it would be overwritten");
        }
    }

    public static void CheckRowFile(string option, string output)
    {
        if (!RowFile.HasKnownFormat(output))
            throw new UsageException($"{option} takes a file that ends in .jsonl or .csv, not '{output}'");
    }

    public static void CheckFolderOf(string option, string output)
    {
        if (!Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(output))))
            throw new UsageException($"{option} {output}: its folder does not exist");
    }

    /// <summary>Standard input may be redirected from a file, to which this link then leads.</summary>
    private static string PathOf(string input) => input == InputPath.StandardInput ? "/dev/stdin" : input;
}
