using SatCluster.Faults.Rig;
using SatCluster.Remote;

namespace SatCluster.Faults.Jobs;

/// <summary>Follows a job on every silo at once, since any of them may be the one that stops answering.</summary>
internal sealed class WatchedJob : IAsyncDisposable
{
    private readonly CancellationTokenSource _done = new();
    private readonly Task _watching;

    public WatchedJob(string id, TestCluster cluster, Journal journal)
    {
        Id = id;
        _watching = Task.WhenAll(cluster.Machines.Select(machine => WatchAsync(machine, journal)));
    }

    public string Id { get; }

    public ProgressHistory History { get; } = new();

    public async ValueTask DisposeAsync()
    {
        await _done.CancelAsync();
        await _watching;
        _done.Dispose();
    }

    private async Task WatchAsync(Machine machine, Journal journal)
    {
        for (string? shown = null; !_done.IsCancellationRequested; await Task.Delay(Waiting.Glance))
        {
            if (!machine.IsOn)
                continue;

            JobRow? row = await machine.AskAsync((client, patience) => client.GetJobAsync(Id, patience));
            string state = row is null
                ? "no answer"
                : $"{row.File} {row.Status}, {row.Workers} workers, {row.Cubes} cubes, {row.ClosedShare:P0} closed";
            if (state != shown)
                journal.Note($"{machine.Name} says: {shown = state}");
            if (row is not null)
                History.Add(Waiting.Now, row);
        }
    }
}
