using System.Formats.Tar;
using System.IO.Compression;
using System.Text;

namespace SatCluster.Cluster.Tests;

/// <summary>Formulas and archives as users hand them in.</summary>
internal static class Samples
{
    /// <summary>Its only model is 1 -2 3.</summary>
    public const string Sat = "p cnf 3 3\n1 0\n-1 -2 0\n2 3 0\n";

    public const string Unsat = "p cnf 2 4\n1 2 0\n-1 2 0\n1 -2 0\n-1 -2 0\n";

    public const string Broken = "p cnf 2 1\n1 two 0\n";

    /// <summary>Random 3-SAT that is far beyond any solver, so a run on it ends only when it is stopped.</summary>
    public static string Endless { get; } = RandomThreeSat(variables: 2000, clauses: 9000);

    /// <summary>As endless, but small enough that its cubes are soon split and closed.</summary>
    public static string Hard { get; } = RandomThreeSat(variables: 600, clauses: 3000);

    /// <summary>Fourteen pigeons in thirteen holes: endless, but <see cref="SmallCubes"/> close soon.</summary>
    public static string Pigeons { get; } = Pigeonhole(holes: 13);

    public static string[] SmallCubes { get; } = ["--strategy", "cubes", "--no-preprocess", "--cube-ticks", "20000"];

    public static string Example(string name) => Path.Join(AppContext.BaseDirectory, "examples", name);

    public static byte[] Gzip(byte[] content)
    {
        using var bytes = new MemoryStream();
        using (var gzip = new GZipStream(bytes, CompressionLevel.Fastest))
            gzip.Write(content);
        return bytes.ToArray();
    }

    public static byte[] Tar(params (string Name, string Text)[] members)
    {
        using var bytes = new MemoryStream();
        using (var tar = new TarWriter(bytes))
        {
            foreach ((string name, string text) in members)
            {
                using var data = new MemoryStream(Encoding.UTF8.GetBytes(text));
                tar.WriteEntry(new UstarTarEntry(TarEntryType.RegularFile, name) { DataStream = data });
            }
        }

        return bytes.ToArray();
    }

    public static byte[] Zip(params (string Name, string Text)[] members)
    {
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach ((string name, string text) in members)
            {
                using Stream data = zip.CreateEntry(name, CompressionLevel.NoCompression).Open();
                data.Write(Encoding.UTF8.GetBytes(text));
            }
        }

        return bytes.ToArray();
    }

    private static string Pigeonhole(int holes)
    {
        IEnumerable<int> pigeons = Enumerable.Range(0, holes + 1), places = Enumerable.Range(1, holes);
        string[] clauses =
        [
            .. pigeons.Select(pigeon => string.Join(' ', places.Select(hole => (pigeon * holes) + hole))),
            .. from hole in places
               from first in pigeons
               from second in pigeons.Take(first)
               select $"-{(first * holes) + hole} -{(second * holes) + hole}",
        ];
        return $"p cnf {holes * (holes + 1)} {clauses.Length}\n{string.Join(" 0\n", clauses)} 0\n";
    }

    private static string RandomThreeSat(int variables, int clauses)
    {
        var random = new Random(1);
        int Literal() => random.Next(1, variables + 1) * ((random.Next(2) * 2) - 1);
        return $"p cnf {variables} {clauses}\n"
            + string.Concat(Enumerable.Range(0, clauses).Select(_ => $"{Literal()} {Literal()} {Literal()} 0\n"));
    }
}
