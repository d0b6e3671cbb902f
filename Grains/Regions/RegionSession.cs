using System.Diagnostics;
using SatCluster.Grains.Threads;
using SatCluster.Solver.Enumeration;
using SatCluster.Solver.Memory;
using static SatCluster.Solver.Enumeration.RegionMessage;

namespace SatCluster.Grains.Regions;

/// <summary>
/// One listing or count on one silo, called one turn at a time. A lease takes a solving thread that no job wants, and
/// gives it back when its ticks are spent. Its reply is kept until the worker's next lease, for a repeated request.
/// </summary>
internal sealed class RegionSession : IAsyncDisposable
{
    /// <summary>How long a request waits for its lease, before it is told to ask again.</summary>
    public static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(4);

    private const long MostTicks = 100_000_000;

    // A packed clause takes about this many times its size once it is loaded.
    private const int Expansion = 8;

    private readonly SolverPool _pool;
    private readonly int _chunkCount;
    private readonly long _memory;
    private readonly SortedDictionary<int, byte[]> _chunks = [];
    private readonly Dictionary<int, Turn> _turns = [];
    private readonly CancellationTokenSource _stop = new();
    private readonly Lazy<RegionSite> _site;
    private long _lastCall = Stopwatch.GetTimestamp();
    private long _uploaded;

    public RegionSession(SolverPool pool, int chunkCount, long memory)
    {
        (_pool, _chunkCount, _memory) = (pool, chunkCount, memory);
        _site = new(() => new RegionSite(PackedProblem.Unpack(_chunks.Values, _stop.Token), memory, _stop.Token));
    }

    public TimeSpan Silence => Stopwatch.GetElapsedTime(_lastCall);

    public Notice Take(Upload upload)
    {
        _lastCall = Stopwatch.GetTimestamp();
        if (upload.Count != _chunkCount || upload.Index >= _chunkCount)
            throw new InvalidDataException("the chunk does not belong to this upload");
        if (_chunks.ContainsKey(upload.Index))
            return new Notice(RegionNotice.Accepted);
        if (Expansion * (_uploaded + upload.Chunk.Length) > _memory)
            return new Notice(RegionNotice.MemoryLimit, _memory);

        _uploaded += upload.Chunk.Length;
        _chunks.Add(upload.Index, upload.Chunk);
        return new Notice(RegionNotice.Accepted);
    }

    public async Task<RegionMessage> ServeAsync(int worker, RegionLease lease)
    {
        _lastCall = Stopwatch.GetTimestamp();
        if (_chunks.Count < _chunkCount)
            return new Notice(RegionNotice.UploadFirst);

        if (!_turns.TryGetValue(worker, out Turn? turn) || (turn.Epoch < lease.Epoch && turn.Reply.Task.IsCompleted))
            turn = _turns[worker] = Start(worker, lease with { Ticks = Math.Min(lease.Ticks, MostTicks) });

        await ((Task)turn.Reply.Task).WaitAsync(LongestWait)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        return turn.Epoch == lease.Epoch && turn.Reply.Task.IsCompleted
            ? await turn.Reply.Task
            : new Notice(RegionNotice.Busy);
    }

    /// <summary>Frees the engines once no thread uses them.</summary>
    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        foreach (Turn turn in _turns.Values.Where(turn => _pool.TryWithdraw(turn.Work)))
            turn.Reply.SetResult(new Notice(RegionNotice.Lost));
        await Task.WhenAll(_turns.Values.Select(turn => turn.Reply.Task));
        if (_site.IsValueCreated)
            _site.Value.Dispose();
        _stop.Dispose();
    }

    private Turn Start(int worker, RegionLease lease)
    {
        var reply = new TaskCompletionSource<RegionMessage>(TaskCreationOptions.RunContinuationsAsynchronously);
        var work = new PoolWork(() => reply.SetResult(Run(worker, lease)));
        _pool.EnqueueSpare(work);
        return new Turn(lease.Epoch, work, reply);
    }

    private RegionMessage Run(int worker, RegionLease lease)
    {
        try
        {
            return new Served(_site.Value.Serve(worker, lease, _stop.Token));
        }
        catch (OperationCanceledException)
        {
            return new Notice(RegionNotice.Lost);
        }
        catch (Exception failure) when (failure is MemoryLimitException or OutOfMemoryException)
        {
            return new Notice(RegionNotice.MemoryLimit, _memory);
        }
        catch (Exception failure)
        {
            return new Failed(failure.Message);
        }
    }

    private sealed record Turn(long Epoch, PoolWork Work, TaskCompletionSource<RegionMessage> Reply);
}
