using System.Security.Cryptography;
using SatCluster.Grains.Storage;

namespace SatCluster.Silo.Stores.Blobs;

/// <summary>
/// A file for each blob. A shelf is a subfolder with a random name, so no other machine's own disk has it.
/// </summary>
internal sealed class FolderBlobs : IBlobStore
{
    private const string ShelfPrefix = "satcluster-";

    /// <exception cref="IOException">The folder cannot be made or read.</exception>
    public FolderBlobs(string folder)
    {
        Location = Directory.CreateDirectory(folder).FullName;
        Shelf = Directory.GetDirectories(Location, ShelfPrefix + "*").Select(Path.GetFileName).Min()
            ?? Directory.CreateDirectory(
                Path.Join(Location, ShelfPrefix + RandomNumberGenerator.GetHexString(12, lowercase: true))).Name;
    }

    public string Location { get; }

    public string Shelf { get; }

    public bool Has(string shelf) => Directory.Exists(Path.Join(Location, shelf));

    public Task PutAsync(string name, byte[] bytes) => UseAsync(name, path =>
    {
        using var file = new FileStream(path, FileMode.CreateNew, FileAccess.Write, FileShare.Read, bufferSize: 0);
        file.Write(bytes);
        file.Flush(flushToDisk: true);
        return bytes;
    });

    public Task<byte[]?> GetAsync(string name) => UseAsync(name, path =>
    {
        try
        {
            return File.ReadAllBytes(path);
        }
        catch (IOException exception) when (exception is FileNotFoundException
            || (exception is DirectoryNotFoundException && !name.StartsWith(Shelf, StringComparison.Ordinal)))
        {
            return null;
        }
    });

    public Task DeleteAsync(string name) => UseAsync(name, path =>
    {
        File.Delete(path);
        return null;
    });

    public string? Shortage() => Disk.Shortage(Location, Location);

    public void Dispose()
    {
    }

    /// <summary>A disk that hangs must not take the thread pool, and so the silo, with it.</summary>
    private async Task<byte[]?> UseAsync(string name, Func<string, byte[]?> use)
    {
        try
        {
            return await Task.Factory.StartNew(
                () => use(Path.Join(Location, name)),
                CancellationToken.None,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default).ConfigureAwait(false);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw Disk.IsFull(exception)
                ? new StoreFullException($"the disk of {Location} is full", exception)
                : new StoreUnavailableException($"cannot use the blobs in {Location}: {exception.Message}", exception);
        }
    }
}
