using System.Security.Cryptography;
using SatCluster.Silo.Stores.Blobs;

namespace SatCluster.Silo.Stores.Sqlite;

/// <summary>Disk space held back beside a database. Even a deletion must first be written to the log.</summary>
internal sealed class ReserveFile(string folder)
{
    private const int Bytes = 8 << 20;

    private readonly string _path = Path.Join(folder, "jobs.reserve");

    /// <summary>A disk that has no room for it, or is read-only, goes without.</summary>
    public void Keep()
    {
        try
        {
            if (!File.Exists(_path))
                File.WriteAllBytes(_path, RandomNumberGenerator.GetBytes(Bytes));
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            Release();
        }
    }

    public void Release()
    {
        if (File.Exists(_path))
            File.Delete(_path);
    }

    /// <summary>Opening a database makes the index of its log anew, unless a crash has left that.</summary>
    public void ReleaseToOpen(string database)
    {
        if (File.Exists(_path) && !File.Exists(database + "-shm") && Disk.Shortage(folder, folder) is not null)
            Release();
    }
}
