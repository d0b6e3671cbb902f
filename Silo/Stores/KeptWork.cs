using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Storage;
using SatCluster.Silo.Stores.Sql;

namespace SatCluster.Silo.Stores;

/// <summary>
/// The work of one local job, as the only job of a store in a folder of its own. So processes can share a data folder,
/// and deleting the work gives all its space back.
/// </summary>
/// <remarks>
/// No other machine relies on a part, so each waits in memory for the next checkpoint, and a job that ends before its
/// first touches no disk. While another process has the folder, nothing is kept.
/// </remarks>
internal sealed class KeptWork : IKeptWork, IAsyncDisposable
{
    private const string Job = "work";
    private const int MostWaitingBytes = 32 << 20;

    private readonly string _folder;
    private readonly SemaphoreSlim _turn = new(1);
    private readonly List<Part> _waiting = [];
    private long _waitingBytes;
    private IJobStore? _store;
    private Claim _claim;
    private bool _isClosed;

    private KeptWork(string folder) => _folder = folder;

    public JobProgress Progress { get; private set; }

    public double EarlierSeconds { get; private set; }

    /// <summary>Where a data folder has all its kept work.</summary>
    public static string FolderIn(string dataFolder) => Path.Join(dataFolder, "work");

    /// <exception cref="IOException">There is work of that name, and it cannot be read.</exception>
    public static async Task<KeptWork> OpenAsync(string dataFolder, string name)
    {
        var work = new KeptWork(Path.Join(FolderIn(dataFolder), name));
        if (Directory.Exists(work._folder) && await work.InTurnAsync(work.ClaimAsync).ConfigureAwait(false) is { } job)
            (work.Progress, work.EarlierSeconds) = (job.Progress, job.Progress.Seconds);
        return work;
    }

    public Task<bool> PutPartsAsync(Claim claim, IReadOnlyList<Part> parts, Standing? standing) =>
        InTurnAsync(() => AddAsync(parts, standing));

    public Task<bool> ClearPartsAsync(Claim claim) => InTurnAsync(async () =>
    {
        _waiting.Clear();
        return _store is null || await _store.ClearPartsAsync(_claim).ConfigureAwait(false);
    });

    public Task<IReadOnlyList<PartKey>> ListPartsAsync(string job, PartKind kind) =>
        ReadAsync(store => store.ListPartsAsync(Job, kind), none: []);

    public Task<byte[]?> GetPartAsync(string job, PartKey key) =>
        ReadAsync(store => store.GetPartAsync(Job, key), none: null);

    /// <summary>For a job that has its answer.</summary>
    public async Task DeleteAsync()
    {
        if (await CloseAsync().ConfigureAwait(false))
            Directory.Delete(_folder, recursive: true);
    }

    public async ValueTask DisposeAsync() => await CloseAsync().ConfigureAwait(false);

    /// <summary>Whether the folder was this one's.</summary>
    private Task<bool> CloseAsync() => InTurnAsync(async () =>
    {
        (IJobStore? store, _store, _isClosed) = (_store, null, true);
        if (store is not null)
            await store.DisposeAsync().ConfigureAwait(false);
        return store is not null;
    });

    /// <summary>Null if another process has the folder.</summary>
    private async Task<StoredJob?> ClaimAsync()
    {
        try
        {
            _store = await JobStores.OpenSqliteAsync(_folder).ConfigureAwait(false);
        }
        catch (StoreException exception) when (exception.IsInUse)
        {
            _isClosed = true;
            return null;
        }

        var job = new NewJob(Job, Job, Batch: null, Priority: 0, new FormulaKey(Job, 1, 0, 0), [], Content: []);
        Claim last = (await _store.AddJobsAsync([job], long.MaxValue).ConfigureAwait(false))[0].Claim;
        await _store.RequeueAsync([last], strike: false).ConfigureAwait(false);
        StoredJob claimed = (await _store.ClaimAsync([Job], owner: Job).ConfigureAwait(false))[0];
        _claim = claimed.Claim;
        return claimed;
    }

    private async Task<bool> AddAsync(IReadOnlyList<Part> parts, Standing? standing)
    {
        _waiting.AddRange(parts);
        if ((_waitingBytes += parts.Sum(part => (long)part.Bytes.Length)) < MostWaitingBytes && standing is null)
            return true;

        // What another process has stored since this one began is of another search.
        if (_store is null && !_isClosed && await ClaimAsync().ConfigureAwait(false) is not null)
            await _store!.ClearPartsAsync(_claim).ConfigureAwait(false);
        await FlushAsync(standing).ConfigureAwait(false);
        Progress = standing?.Progress ?? Progress;
        return true;
    }

    private async Task FlushAsync(Standing? standing)
    {
        if (_store is not null)
            await _store.PutPartsAsync(_claim, [.. _waiting], standing).ConfigureAwait(false);
        _waiting.Clear();
        _waitingBytes = 0;
    }

    private Task<T> ReadAsync<T>(Func<IJobStore, Task<T>> read, T none) => InTurnAsync(async () =>
    {
        if (_store is null)
            return none;
        if (_waiting.Count > 0)
            await FlushAsync(standing: null).ConfigureAwait(false);
        return await read(_store).ConfigureAwait(false);
    });

    /// <summary>Nobody will mend a local store while the job waits, so its failure ends the job.</summary>
    private async Task<T> InTurnAsync<T>(Func<Task<T>> step)
    {
        await _turn.WaitAsync().ConfigureAwait(false);
        try
        {
            return await step().ConfigureAwait(false);
        }
        catch (Exception exception) when (exception is StoreException or StoreUnavailableException)
        {
            throw new IOException($"cannot keep the job's work in {_folder}: {exception.Message}", exception);
        }
        finally
        {
            _turn.Release();
        }
    }
}
