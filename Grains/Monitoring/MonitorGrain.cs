using System.Diagnostics;
using Orleans.Concurrency;
using Orleans.Placement;
using SatCluster.Grains.Common;
using SatCluster.Grains.Interfaces.Execution;
using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Interfaces.Monitoring;
using SatCluster.Grains.Monitoring.Load;
using SatCluster.Grains.Storage;

namespace SatCluster.Grains.Monitoring;

/// <summary>Samples the silos and the queue. It waits only briefly for a silo or the store.</summary>
[GrainType("satcluster.monitor"), Reentrant, PreferLocalPlacement]
internal sealed class MonitorGrain(IJobStore store, Records records) : SoleGrain, IMonitorGrain
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(0.4);

    private readonly LoadHistory _history = new();
    private readonly Memo _memo = new(longest: TimeSpan.FromMinutes(1), TimeProvider.System);
    private Dictionary<string, SiloTrack> _tracks = [];
    private Backlog _backlog = new(0, 0, TimeSpan.Zero);
    private Task<bool>? _recall;
    private long _lastSample;
    private bool _isSampling;

    public async Task Sample(SiloView[] silos)
    {
        if (_isSampling)
            return;

        _isSampling = true;
        try
        {
            await ((Task)UseStoreAsync(MeasureBacklogAsync)).WithinAsync(Patience);
            Pulse?[] pulses = await Task.WhenAll(silos.Select(silo =>
                GrainFactory.Node(SiloAddress.FromParsableString(silo.Address))
                    .TakePulse(new Outlook(silo, silos.Length, _backlog)).WithinAsync(Patience)));
            foreach ((LoadSeries series, LoadSample sample) in _history.Add(SumUp(silos, pulses)))
                UseStoreAsync(() => PutAsync(series, sample)).Ignore();
        }
        finally
        {
            _isSampling = false;
        }
    }

    public async Task<LoadSample[]> GetHistory(TimeSpan span, DateTimeOffset? after)
    {
        if (_recall is null or { IsCompletedSuccessfully: true, Result: false } or { IsFaulted: true })
            _recall = UseStoreAsync(RecallAsync);
        await _recall;
        return _history.Read(DateTimeOffset.UtcNow, span, after);
    }

    public Task<SiloLoad[]> GetLoads(string[] addresses) => Task.FromResult(
        Array.ConvertAll(addresses, address => TrackOf(address).Load));

    /// <summary>Whether the store answered. The scheduler tells of an outage.</summary>
    private static async Task<bool> UseStoreAsync(Func<Task> use)
    {
        try
        {
            await use();
            return true;
        }
        catch (StoreUnavailableException)
        {
            return false;
        }
    }

    private SiloTrack TrackOf(string address) => _tracks.GetValueOrDefault(address) ?? new SiloTrack(address);

    private async Task MeasureBacklogAsync() =>
        _backlog = await _memo.GetAsync(nameof(Backlog), store.Survey.MeasureBacklogAsync);

    private Task PutAsync(LoadSeries series, LoadSample sample) =>
        store.Survey.PutSampleAsync(series.Step, series.PlaceOf(sample), records.Write(sample));

    private async Task RecallAsync()
    {
        foreach (LoadSeries series in _history.Series.Skip(1))
            series.Keep((await store.Survey.ListSamplesAsync(series.Step)).Select(records.Read<LoadSample>));
    }

    private LoadSample SumUp(SiloView[] silos, Pulse?[] pulses)
    {
        // Whole milliseconds, so that a time comes back from a browser as it went.
        var now = DateTimeOffset.FromUnixTimeMilliseconds(DateTimeOffset.UtcNow.ToUnixTimeMilliseconds());
        double seconds = _lastSample == 0 ? 1 : Stopwatch.GetElapsedTime(_lastSample).TotalSeconds;
        _lastSample = Stopwatch.GetTimestamp();
        _tracks = silos.ToDictionary(silo => silo.Address, silo => TrackOf(silo.Address));
        LoadSample[] each =
            [.. silos.Zip(pulses, (silo, pulse) => _tracks[silo.Address].Note(silo, pulse, now, seconds))];
        var rates = new Throughput(
            each.Sum(silo => silo.Rates.Jobs),
            each.Sum(silo => silo.Rates.Cubes),
            each.Sum(silo => silo.Rates.Conflicts),
            each.Sum(silo => silo.Rates.SharedClauses));
        return new LoadSample(now, seconds, rates)
        {
            Queued = _backlog.Queued,
            Running = _backlog.Running,
            Workers = each.Sum(silo => silo.Workers),
            BusyWorkers = each.Sum(silo => silo.BusyWorkers),
            UsedMemory = each.Sum(silo => silo.UsedMemory),
        };
    }
}
