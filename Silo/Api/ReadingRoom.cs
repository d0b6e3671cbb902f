using SatCluster.Solver.Formulas.Input;

namespace SatCluster.Silo.Api;

/// <summary>
/// The memory in which a process reads large formulas. A few read side by side, each in its share and on a thread of
/// its own. One that overruns its share reads again alone, so a refusal never depends on who else is reading.
/// </summary>
/// <param name="bytes">For all readers together, with what they have left behind.</param>
internal sealed class ReadingRoom(long bytes) : IDisposable
{
    private static readonly int Seats = Math.Max(2, Environment.ProcessorCount / 4);

    private readonly SemaphoreSlim _seats = new(Seats);
    private readonly SemaphoreSlim _door = new(1);
    private long _litter;

    private long MostLitter => bytes / 8;

    /// <summary>A silo's jobs may fill its memory, so reading gets a quarter of that on top.</summary>
    public static ReadingRoom Beside(long memory) => new(memory / 4);

    /// <param name="read">Pays from the budget, and fails if that is overrun. It may be called twice.</param>
    /// <param name="store">Packs what was read, in the room that the reader's litter took.</param>
    /// <param name="cancellation">Ends the wait for a seat.</param>
    public async Task<TStored> ReadAsync<TRead, TStored>(
        Func<ReadingBudget, TRead> read, Func<TRead, Task<TStored>> store, CancellationToken cancellation)
    {
        var share = new ReadingBudget((bytes - MostLitter) / Seats);
        try
        {
            return await SeatedAsync(1, share);
        }
        catch (Exception) when (share.IsOverrun)
        {
            return await SeatedAsync(Seats, new ReadingBudget(bytes));
        }

        async Task<TStored> SeatedAsync(int seats, ReadingBudget budget)
        {
            await EnterAsync(seats, cancellation);
            try
            {
                return await Task.Factory
                    .StartNew(() => Work(budget), cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default)
                    .Unwrap().ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
            }
            finally
            {
                Sweep(budget.Spent);
                _seats.Release(seats);
            }
        }

        Task<TStored> Work(ReadingBudget budget)
        {
            if (budget != share)
                Sweep(bytes);
            TRead content = read(budget);
            Sweep(budget.Spent);
            return store(content);
        }
    }

    public void Dispose()
    {
        _seats.Dispose();
        _door.Dispose();
    }

    private async Task EnterAsync(int seats, CancellationToken cancellation)
    {
        // Two who each held some seats would wait for each other.
        await _door.WaitAsync(cancellation);
        int taken = 0;
        try
        {
            for (; taken < seats; taken++)
                await _seats.WaitAsync(cancellation);
        }
        catch (OperationCanceledException) when (taken > 0)
        {
            _seats.Release(taken);
            throw;
        }
        finally
        {
            _door.Release();
        }
    }

    /// <summary>The collector goes by the machine's memory, and would leave the litter where it is.</summary>
    private void Sweep(long dropped)
    {
        if (Interlocked.Add(ref _litter, dropped) <= MostLitter)
            return;

        Interlocked.Exchange(ref _litter, 0);
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
    }
}
