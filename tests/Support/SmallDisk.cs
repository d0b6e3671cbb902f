using System.Diagnostics;

namespace SatCluster.Support;

/// <summary>
/// A real file system that can be filled: a tmpfs in a user namespace of its own, which needs no root, and which only
/// the programs that are started inside it see. It ends with this process.
/// </summary>
internal sealed class SmallDisk : IDisposable
{
    private const string Size = "2g";

    private readonly Process _holder;

    /// <exception cref="IOException">This machine allows no user namespaces.</exception>
    public SmallDisk()
    {
        Commands.Run("unshare", "--map-root-user", "--mount", "true");
        Folder = Directory.CreateTempSubdirectory("satcluster-disk-").FullName;
        string script = $"""mount -t tmpfs -o size={Size} none "$0" && echo mounted && read -r _""";
        _holder =
            Process.Start(new ProcessStartInfo("unshare", ["--map-root-user", "--mount", "sh", "-c", script, Folder])
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
            })!;
        if (_holder.StandardOutput.ReadLine() is null)
            throw new IOException("cannot mount a tmpfs in a user namespace");
    }

    /// <summary>As the programs inside see it.</summary>
    public string Folder { get; }

    /// <summary>As this process sees it.</summary>
    public string Outside => $"/proc/{_holder.Id}/root{Folder}";

    /// <summary>What to put before a command, to run it inside.</summary>
    public string[] Enter => ["nsenter", "--target", $"{_holder.Id}", "--user", "--mount", "--preserve-credentials"];

    /// <summary>It is shrunk first, so that filling it takes little memory.</summary>
    public void Fill() => Run(
        """
        mount -o remount,size=$(($(df --output=used -m "$0" | tail -1) + 64))m "$0" || exit
        ! cat /dev/zero > "$0/filler"
        """);

    public void MakeRoom() => Run($"""rm "$0/filler" && mount -o remount,size={Size} "$0" """);

    public void Dispose()
    {
        _holder.StandardInput.Close();
        _holder.WaitForExit();
        _holder.Dispose();
        Directory.Delete(Folder);
    }

    private void Run(string script) => Commands.Run(Enter[0], [.. Enter[1..], "sh", "-c", script, Folder]);
}
