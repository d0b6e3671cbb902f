using System.Diagnostics;
using System.Security.Cryptography;

namespace SatCluster.Support.Minio;

/// <summary>A real object store on loopback, with one bucket. It ends with this process, however that ends.</summary>
internal sealed class MinioServer : IDisposable
{
    public const string Bucket = "blobs";
    public const string KeyId = "satcluster";

    // Its input closes when this process stops it or dies.
    private const string Script =
        """ "$0" server --quiet --address "$1" "$2" >/dev/null 2>&1 & read -r _; kill -9 $!; wait""";

    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    private readonly SmallDisk? _disk;
    private readonly string _data;
    private Process? _keeper;

    /// <param name="disk">Where its data is to be, if not in the temporary folder.</param>
    /// <exception cref="IOException">There is no MinIO to be had, or it did not start.</exception>
    public MinioServer(SmallDisk? disk = null)
    {
        _disk = disk;
        _data = disk is null ? Directory.CreateTempSubdirectory("satcluster-minio-").FullName : $"{disk.Outside}/data";
        Directory.CreateDirectory(Path.Join(_data, Bucket));
        Start();
    }

    public string Endpoint { get; } = $"http://127.0.0.1:{LoopbackPorts.Take()}";

    public string SecretKey { get; } = RandomNumberGenerator.GetHexString(32);

    /// <summary>MinIO keeps a folder with this file for each.</summary>
    public int Objects
    {
        get
        {
            try
            {
                return Directory.GetFiles(Path.Join(_data, Bucket), "xl.meta", SearchOption.AllDirectories).Length;
            }
            catch (DirectoryNotFoundException) when (Directory.Exists(Path.Join(_data, Bucket)))
            {
                // One was deleted meanwhile.
                return Objects;
            }
        }
    }

    /// <summary>Points a program at this server, and at no other endpoint or source of credentials.</summary>
    public void Grant(IDictionary<string, string?> environment)
    {
        foreach (string name in environment.Keys.Where(
            name => name.StartsWith("AWS_", StringComparison.Ordinal)).ToList())
        {
            environment.Remove(name);
        }

        environment["AWS_ENDPOINT_URL"] = Endpoint;
        environment["AWS_ACCESS_KEY_ID"] = KeyId;
        environment["AWS_SECRET_ACCESS_KEY"] = SecretKey;
        environment["AWS_EC2_METADATA_DISABLED"] = "true";
    }

    /// <summary>Starts the stopped server on its old port, and returns when it takes calls.</summary>
    public void Start()
    {
        string data = _disk is null ? _data : $"{_disk.Folder}/data";
        string[] command =
            [.. _disk?.Enter ?? [], "sh", "-c", Script, MinioProgram.Get(), new Uri(Endpoint).Authority, data];
        var start = new ProcessStartInfo(command[0], command[1..]) { RedirectStandardInput = true };
        start.Environment["MINIO_ROOT_USER"] = KeyId;
        start.Environment["MINIO_ROOT_PASSWORD"] = SecretKey;
        start.Environment["MINIO_BROWSER"] = start.Environment["MINIO_UPDATE"] = "off";
        _keeper = Process.Start(start)!;

        using var http = new HttpClient();
        for (var clock = Stopwatch.StartNew(); !SiloHealth.IsReady(http, new Uri(Endpoint), "/minio/health/cluster");)
        {
            if (clock.Elapsed > Patience)
                throw new IOException($"{MinioProgram.Get()} did not start on {Endpoint}");
            Thread.Sleep(50);
        }
    }

    public void Kill()
    {
        _keeper?.StandardInput.Close();
        _keeper?.WaitForExit();
        _keeper?.Dispose();
        _keeper = null;
    }

    public void Dispose()
    {
        Kill();
        Directory.Delete(_data, recursive: true);
    }
}
