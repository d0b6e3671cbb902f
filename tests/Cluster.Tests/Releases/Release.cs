using System.IO.Compression;
using System.Text;
using System.Text.Json;
using SatCluster.Cluster.Tests.Client;
using SatCluster.Support.Postgres;

namespace SatCluster.Cluster.Tests.Releases;

/// <summary>What was recorded of one release, and a folder with its inputs in which the current build runs.</summary>
internal sealed class Release : IDisposable
{
    private static readonly string Recordings = Path.Join(AppContext.BaseDirectory, "Releases");

    private readonly string _recording;

    public Release(string version)
    {
        _recording = Path.Join(Recordings, version);
        foreach (string input in Directory.GetFiles(Path.Join(_recording, "inputs")))
            File.Copy(input, Folder[Path.GetFileName(input)]);

        // The plugin file names these two.
        const string Heuristic = "SatCluster.Heuristic.dll";
        File.Copy(Path.Join(AppContext.BaseDirectory, Heuristic), Folder[Heuristic]);
        if (!OperatingSystem.IsWindows())
            File.SetUnixFileMode(Folder["peer.sh"], UnixFileMode.UserRead | UnixFileMode.UserExecute);
    }

    public static TheoryData<string> Versions =>
        [.. Directory.GetDirectories(Recordings).Select(folder => Path.GetFileName(folder))];

    public Scratch Folder { get; } = new();

    /// <summary>A recorded file, which may be kept compressed.</summary>
    public byte[] Bytes(string name)
    {
        string path = Path.Join(_recording, name);
        if (File.Exists(path))
            return File.ReadAllBytes(path);

        using var packed = new GZipStream(File.OpenRead(path + ".gz"), CompressionMode.Decompress);
        using var plain = new MemoryStream();
        packed.CopyTo(plain);
        return plain.ToArray();
    }

    public string Text(string name) => Encoding.UTF8.GetString(Bytes(name));

    public JsonElement Json(string name) => JsonElement.Parse(Bytes(name));

    public IEnumerable<string> FilesIn(string folder) =>
        Directory.GetFiles(Path.Join(_recording, folder)).Select(path => Path.GetFileName(path));

    /// <summary>Copies a file of <c>stores/</c> to a folder below <see cref="Folder"/>.</summary>
    public void Restore(string store, string folder) =>
        Folder.Write(Path.Join(folder, store), Bytes($"stores/{store}"));

    /// <param name="arguments">Words between spaces.</param>
    public Tool Start(string arguments) => Tool.Start(
        Folder,
        new Dictionary<string, string> { ["SATCLUSTER"] = Path.Join(AppContext.BaseDirectory, "satcluster") },
        arguments.Split(' '));

    public Outcome Run(string arguments)
    {
        using Tool tool = Start(arguments);
        return tool.Wait();
    }

    public Outcome Succeed(string arguments)
    {
        Outcome outcome = Run(arguments);
        Assert.True(outcome.ExitCode == 0, $"{arguments}: exit code {outcome.ExitCode}: {outcome.Errors}");
        return outcome;
    }

    public void Dispose() => Folder.Dispose();
}

/// <summary>A test for each release. The recorded external solver is a shell script.</summary>
internal sealed class ReleaseTheoryAttribute : TheoryAttribute
{
    public ReleaseTheoryAttribute(bool needsPostgres = false)
    {
        if (!OperatingSystem.IsLinux())
            Skip = "Needs Linux.";
        else if (needsPostgres)
            Skip = PostgresPrograms.ReasonToSkip();
    }
}
