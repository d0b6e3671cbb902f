using SatCluster.Silo.CommandLine;
using SatCluster.Silo.Inputs;

namespace SatCluster.Client.Arguments;

internal static class Inputs
{
    /// <summary>Standard input can be read once, so a second reader would find it empty.</summary>
    public static void CheckDistinct(params string?[] paths)
    {
        if (paths.Count(path => path == InputPath.StandardInput) > 1)
            throw new UsageException("only one input can be standard input");
    }
}
