using System.Security.Cryptography;
using SatCluster.Grains.Storage;
using SatCluster.Silo.Stores.Blobs;
using ZstdSharp;

namespace SatCluster.Silo.Stores.Sql;

/// <summary>What a row holds of some bytes: themselves, or none and the name and size of their blob.</summary>
internal readonly record struct Content(byte[] Bytes, string Blob = "", long BlobSize = 0)
{
    /// <summary>Of a row.</summary>
    public const string SizeColumn = "coalesce(blob_size, length(bytes))";

    public long Size => Bytes.Length + BlobSize;
}

/// <summary>
/// Keeps the bytes of parts and formulas in a blob store, if there is one. A blob is a version and zstd.
/// </summary>
/// <remarks>
/// A blob is listed in <c>loose_blobs</c> from before its upload until a row names it, and again once that row has
/// gone, until it is swept. So a crash at any point leaves no row without its blob, and no blob for good.
/// </remarks>
internal sealed class StoredBlobs(ISqlDatabase database, IBlobStore? store, TimeProvider clock)
{
    /// <summary>An upload that no row names by then is given up.</summary>
    public static readonly TimeSpan Grace = TimeSpan.FromSeconds(45);

    private const byte Version = 1;
    private const int SmallestBlob = 1 << 10;
    private const int TrialBytes = 1 << 20;
    private const int Slice = 500;

    private static readonly ParallelOptions Transfers = new() { MaxDegreeOfParallelism = 16 };

    private volatile string? _refusal;

    /// <summary>Must precede the rows in their transaction, which it fails if a blob was given up meanwhile.</summary>
    public IEnumerable<Statement> Hold(IEnumerable<Content> contents) => contents
        .Where(content => content.Blob != "")
        .Select(content => new Statement(
            $"""
            INSERT INTO loose_blobs
            VALUES ($1, (SELECT 0 FROM loose_blobs WHERE name = $1 AND since > 0 {database.Dialect.ForUpdate}))
            ON CONFLICT (name) DO UPDATE SET since = 0
            """,
            content.Blob));

    /// <summary>Uploads those that are worth a blob.</summary>
    public async Task<Content[]> StageAsync(IEnumerable<byte[]> all)
    {
        Content[] contents = [.. all.Select(bytes => new Content(
            bytes,
            store is null || bytes.Length < SmallestBlob
                ? ""
                : $"{store.Shelf}/{RandomNumberGenerator.GetHexString(32, lowercase: true)}"))];
        int[] large = [.. Enumerable.Range(0, contents.Length).Where(index => contents[index].Blob != "")];
        if (large is [])
            return contents;

        await database.RunAsync(
            Access.Write,
            [.. large.Select(
                index => new Statement("INSERT INTO loose_blobs VALUES ($1, $2)", contents[index].Blob, clock.Now()))])
            .ConfigureAwait(false);
        await Parallel.ForEachAsync(large, Transfers, async (index, _) =>
        {
            byte[] packed = Pack(contents[index].Bytes);
            await PutAsync(contents[index].Blob, packed).ConfigureAwait(false);
            contents[index] = contents[index] with { Bytes = [], BlobSize = packed.Length };
        }).ConfigureAwait(false);
        return contents;
    }

    /// <summary>For a query of at most one row, which starts with the columns bytes and blob.</summary>
    /// <exception cref="DamagedPartException">The blob is lost, or cannot be unpacked.</exception>
    public async Task<(byte[] Bytes, Row Row)?> ReadAsync(Statement query)
    {
        // The row may have been replaced, and its blob swept, since it was read.
        for (string? missed = null; await database.ReadAsync(query).ConfigureAwait(false) is [var row];)
        {
            if (row.TextOrNull(1) is not { } name)
                return (row.Bytes(0), row);
            if (name == missed)
                throw new DamagedPartException($"the blob {name} is missing");
            if (await FetchAsync(missed = name).ConfigureAwait(false) is { } packed)
                return (Unpack(name, packed), row);
        }

        return null;
    }

    /// <summary>Throws unless the blob store answers, and is where the rows' blobs are.</summary>
    public async Task CheckAsync()
    {
        List<string> samples = await database.KeysAsync(new Statement(
            """
            SELECT * FROM (SELECT blob FROM parts WHERE blob IS NOT NULL ORDER BY job LIMIT 1) AS part UNION ALL
            SELECT * FROM (SELECT blob FROM formula_chunks WHERE blob IS NOT NULL ORDER BY hash LIMIT 1) AS chunk
            """)).ConfigureAwait(false);
        foreach (string name in samples.Where(name => store?.Has(ShelfOf(name)) != true))
            await FetchAsync(name).ConfigureAwait(false);
        if (store is not null)
            await store.GetAsync($"{store.Shelf}/none").ConfigureAwait(false);
    }

    /// <summary>
    /// Shows at the start that blobs can be written, read and deleted. A full store can still be emptied.
    /// </summary>
    public async Task TryOutAsync()
    {
        await CheckAsync().ConfigureAwait(false);
        await TryWriteAsync().ConfigureAwait(false);
    }

    /// <summary>Null if there is room. A store that has refused a blob stays full until it takes one.</summary>
    public async Task<string?> ShortageAsync()
    {
        if (_refusal is not null)
            await TryWriteAsync().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return _refusal ?? store?.Shortage();
    }

    public async Task SweepAsync()
    {
        long cutoff = clock.Now() - (long)Grace.TotalMilliseconds;
        const string Next = "SELECT name FROM loose_blobs WHERE name > $1 AND since < $2 ORDER BY name LIMIT $3";
        for (string after = "";
            store is not null
            && await database.KeysAsync(new(Next, after, cutoff, Slice)).ConfigureAwait(false) is [_, ..] due;
            after = due[^1])
        {
            string listed = $"name {database.Dialect.InList}";
            var giveUp = new Statement(
                $"UPDATE loose_blobs SET since = 0 WHERE {listed} RETURNING name",
                due.Where(name => store.Has(ShelfOf(name))));
            List<string> names =
                (await database.RunAsync(Access.Write, giveUp).ConfigureAwait(false))[0].ConvertAll(row => row.Text(0));
            await Parallel.ForEachAsync(names, Transfers, (name, _) => new ValueTask(store.DeleteAsync(name)))
                .ConfigureAwait(false);
            await database.RunAsync(Access.Write, new Statement($"DELETE FROM loose_blobs WHERE {listed}", names))
                .ConfigureAwait(false);
        }
    }

    private static string ShelfOf(string name) => name.Split('/')[0];

    private static byte[] Pack(byte[] bytes)
    {
        using var compressor = new Compressor(level: 1);
        return [Version, .. compressor.Wrap(bytes)];
    }

    private static byte[] Unpack(string name, byte[] packed)
    {
        try
        {
            using var decompressor = new Decompressor();
            return packed is [Version, ..] ? decompressor.Unwrap(packed.AsSpan(1)).ToArray() : throw Damaged();
        }
        catch (ZstdException)
        {
            throw Damaged();
        }

        DamagedPartException Damaged() => new($"the blob {name} is damaged");
    }

    private async Task PutAsync(string name, byte[] packed)
    {
        try
        {
            await store!.PutAsync(name, packed).ConfigureAwait(false);
            _refusal = null;
        }
        catch (StoreFullException exception)
        {
            _refusal = exception.Message;
            throw;
        }
    }

    private async Task TryWriteAsync()
    {
        if (store is null)
            return;

        string name = $"{store.Shelf}/trial-{RandomNumberGenerator.GetHexString(8, lowercase: true)}";
        try
        {
            await PutAsync(name, new byte[TrialBytes]).ConfigureAwait(false);
        }
        catch (StoreFullException)
        {
            // That is noted.
        }

        await store.DeleteAsync(name).ConfigureAwait(false);
    }

    /// <summary>
    /// Null only if it is missing from the right place. A silo that looks elsewhere must not give work up.
    /// </summary>
    private async Task<byte[]?> FetchAsync(string name)
    {
        if (store is null)
        {
            throw new StoreUnavailableException(
                "the cluster keeps blobs: give this silo the same --blobs as the others");
        }

        byte[]? packed = await store.GetAsync(name).ConfigureAwait(false);
        return packed is not null || store.Has(ShelfOf(name)) ? packed : throw new StoreUnavailableException(
            $"{store.Location} lacks the cluster's blobs: give all silos one --blobs location that they share");
    }
}
