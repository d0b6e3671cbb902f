using SatCluster.Benchmark.Running;
using SatCluster.Solver.Formulas.Input;

namespace SatCluster.Benchmark.Inputs;

/// <summary>Turns the paths on the command line into plain files, so that unpacking is never timed.</summary>
internal static class Corpus
{
    private static readonly string[] Compressed = [".gz", ".xz", ".lzma", ".bz2", ".zst"];

    /// <summary>The file's name without its folder and its compression's extension.</summary>
    public static string PlainName(string path) =>
        Compressed.Contains(Path.GetExtension(path)) ? Path.GetFileNameWithoutExtension(path) : Path.GetFileName(path);

    public static Instance[] Load(Workspace bench, string[] paths) =>
        [.. Find(paths).Select(path => Unpack(path, bench.NewPath(".cnf"), bench.Cancellation))];

    public static string[] Find(string[] paths)
    {
        string[] files = [.. paths.SelectMany(Expand).Distinct()];
        if (files.FirstOrDefault(file => !File.Exists(file)) is string missing)
            throw new BenchmarkException($"Cannot find {missing}.");
        return files.Length > 0 ? files : throw new BenchmarkException("The paths hold no .cnf file.");
    }

    /// <summary>Copies a formula without its compression or SATLIB's `%` ending, which peers reject.</summary>
    public static Instance Unpack(string source, string target, CancellationToken cancellation)
    {
        using FileStream packed = File.OpenRead(source);
        using var reader = new StreamReader(Decompression.Open(packed, leaveOpen: true, cancellation));
        using var writer = new StreamWriter(target);
        while (reader.ReadLine() is string line && !line.StartsWith('%'))
        {
            cancellation.ThrowIfCancellationRequested();
            writer.WriteLine(line);
        }

        return new Instance(PlainName(source), target);
    }

    private static IEnumerable<string> Expand(string path)
    {
        if (Directory.Exists(path))
        {
            return Directory.EnumerateFiles(path, "*", SearchOption.AllDirectories)
                .Where(file => Path.GetExtension(PlainName(file)) == ".cnf")
                .Order(StringComparer.Ordinal);
        }

        if (Path.GetExtension(path) != ".txt")
            return [path];
        return File.ReadLines(path)
            .Where(line => !string.IsNullOrWhiteSpace(line))
            .Select(line => Path.Combine(Path.GetDirectoryName(path) ?? "", line.Trim()));
    }
}
