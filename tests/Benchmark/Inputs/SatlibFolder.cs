using System.Formats.Tar;
using SatCluster.Benchmark.Running;
using SatCluster.Solver.Formulas.Input;

namespace SatCluster.Benchmark.Inputs;

/// <summary>A folder that has, for each SATLIB family, a folder or a tar archive of that name.</summary>
internal static class SatlibFolder
{
    /// <summary>The family's files in the order of their names, or none if it is missing.</summary>
    public static string[] FilesOf(Workspace bench, string root, string family)
    {
        string folder = Path.Combine(root, family);
        if (Directory.Exists(folder))
            return Corpus.Find([folder]);
        if (Directory.GetFiles(root, $"{family}.tar*") is not [var archive, ..])
            return [];

        folder = Directory.CreateDirectory(bench.NewPath()).FullName;
        using FileStream packed = File.OpenRead(archive);
        using Stream tar = Decompression.Open(packed, leaveOpen: true, bench.Cancellation);
        TarFile.ExtractToDirectory(tar, folder, overwriteFiles: true);
        return Corpus.Find([folder]);
    }
}
