using SatCluster.Grains.Interfaces.Jobs;

namespace SatCluster.Grains.Storage;

/// <summary>A job's parts, as one run reads and writes them. Every call waits out an outage of the store.</summary>
/// <param name="store">Where they are.</param>
/// <param name="claim">The fence.</param>
/// <param name="refused">
/// Told, on any thread, of a write that is not to be: with null if the claim no longer holds, and else with the reason
/// why the store is full.
/// </param>
/// <param name="cancellation">Ends the waiting.</param>
internal sealed class JobParts(IPartStore store, Claim claim, Action<string?> refused, CancellationToken cancellation)
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(250);

    public Claim Claim => claim;

    public CancellationToken Cancellation => cancellation;

    /// <summary>The same parts, for an activity that ends sooner.</summary>
    public JobParts Until(CancellationToken end) => new(store, claim, refused, end);

    /// <summary>Repeats a call until the store answers it, and returns the call that it answered.</summary>
    public static async Task<TCall> PersistAsync<TCall>(Func<TCall> call, CancellationToken cancellation)
        where TCall : Task
    {
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            try
            {
                TCall answered = call();
                await answered.WaitAsync(cancellation).ConfigureAwait(false);
                return answered;
            }
            catch (StoreUnavailableException)
            {
                await Task.Delay(Pause, cancellation).ConfigureAwait(false);
            }
        }
    }

    /// <exception cref="OperationCanceledException">Also if the write is refused.</exception>
    public Task PutAsync(IReadOnlyList<Part> parts, Standing? standing = null) =>
        WriteAsync(() => store.PutPartsAsync(claim, parts, standing));

    /// <summary>Stores a series of chunks, each in a transaction of its own.</summary>
    public async Task PutAsync(PartKind kind, int series, IReadOnlyList<byte[]> chunks)
    {
        for (int index = 0; index < chunks.Count; index++)
            await PutAsync([new Part(new PartKey(kind, series, index), chunks[index])]).ConfigureAwait(false);
    }

    public Task ClearAsync() => WriteAsync(() => store.ClearPartsAsync(claim));

    /// <summary>Blocks, as do the other reads: they are for a solving thread.</summary>
    public byte[]? Find(PartKey key) => Wait(() => store.GetPartAsync(claim.Job, key));

    public byte[] Get(PartKey key) =>
        Find(key) ?? throw new DamagedPartException($"a stored part is missing ({key.Kind})");

    /// <summary>For a part that the job can do without: null also if it is damaged.</summary>
    public byte[]? FindIntact(PartKey key) => Wait(() => store.GetIntactPartAsync(claim.Job, key));

    public IEnumerable<byte[]> Get(PartKind kind, int series, int count) =>
        Enumerable.Range(0, count).Select(index => Get(new PartKey(kind, series, index)));

    public IReadOnlyList<PartKey> List(PartKind kind) => Wait(() => store.ListPartsAsync(claim.Job, kind));

    public T Wait<T>(Func<Task<T>> call) => PersistAsync(call, cancellation).Unwrap().GetAwaiter().GetResult();

    private async Task WriteAsync(Func<Task<bool>> write)
    {
        string? full = null;
        if (await PersistAsync(UnlessFullAsync, cancellation).Unwrap().ConfigureAwait(false))
            return;

        refused(full);
        throw new OperationCanceledException(full ?? "The job has ended, or another run has taken it over.");

        async Task<bool> UnlessFullAsync()
        {
            try
            {
                return await write().ConfigureAwait(false);
            }
            catch (StoreFullException exception)
            {
                full = exception.Message;
                return false;
            }
        }
    }
}
