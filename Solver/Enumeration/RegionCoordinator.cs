using System.Numerics;
using SatCluster.Solver.Enumeration.Regions;
using SatCluster.Solver.Packing;
using SatCluster.Solver.Parallelism.Cubes;
using SatCluster.Solver.Parallelism.Protocol;

namespace SatCluster.Solver.Enumeration;

/// <summary>
/// Decides who lists or counts which region. The waiting and leased regions always hold exactly the models that are
/// not yet committed: a result's models and its remaining parts replace the leased region in one step, or not at all.
/// </summary>
internal sealed class RegionCoordinator : ICoordinator
{
    private const int Version = 1;

    // A worker that is idle waits for a shared lease to end, so those are shorter.
    private const int SharedLeaseDivisor = 8;

    private readonly Stack<Part> _waiting = new();
    private readonly Dictionary<int, (Lease Lease, Part Part)> _busy = [];
    private readonly List<int> _idle = [];
    private readonly HashSet<int> _known = [];
    private readonly long _leaseTicks;
    private readonly long _limit;
    private readonly Action<ModelBatch> _output;
    private PartialCount _root = new();
    private long _epoch;
    private long _cubes;

    /// <param name="whole">The region that holds every model.</param>
    /// <param name="leaseTicks">The effort after which a worker reports.</param>
    /// <param name="limit">The most models to list.</param>
    /// <param name="output">Gets each listed model once. A later checkpoint no longer holds it.</param>
    public RegionCoordinator(Region whole, long leaseTicks, long limit, Action<ModelBatch> output)
    {
        (_leaseTicks, _limit, _output) = (leaseTicks, limit, output);
        _waiting.Push(new Part(whole, _root));
    }

    public bool IsDecided => _root.IsComplete || Listed == _limit;

    /// <summary>The number of models, once all regions are closed.</summary>
    public BigInteger Total => _root.Value;

    public long Listed { get; private set; }

    public CubeProgress Progress { get; private set; } = CubeProgress.None;

    public Action<LeaseEnd>? LeaseEnded { get; set; }

    public List<Lease> Handle(WorkerReport report)
    {
        if (IsDecided)
            return [];

        if (report.Kind == ReportKind.Left)
            Dismiss(report.Worker);
        else if (report.Kind != ReportKind.Joined)
            Commit(report);
        else if (_known.Add(report.Worker))
            _idle.Add(report.Worker);
        Review();
        return IsDecided ? [] : Deal();
    }

    /// <summary>Leased regions are saved as waiting ones.</summary>
    public byte[] Save() => PackedRecord.Pack(Version, writer =>
    {
        Part[] parts = [.. _waiting.Reverse(), .. _busy.Values.Select(held => held.Part)];
        writer.WriteNumbers(_cubes, Listed);
        Dictionary<PartialCount, int> places = PartialCount.Write(writer, [_root, .. parts.Select(part => part.Count)]);
        writer.WriteNumbers(parts.Length);
        foreach (Part part in parts)
        {
            part.Region.Write(writer);
            writer.WriteNumbers(places[part.Count]);
        }
    });

    public void Restore(byte[] checkpoint)
    {
        _waiting.Clear();
        _root = PackedRecord.Unpack(checkpoint, "checkpoint", Version, reader =>
        {
            (_cubes, Listed) = (reader.ReadNumber(), reader.ReadNumber());
            List<PartialCount> counts = PartialCount.Read(reader);
            for (long left = reader.ReadNumber(); left > 0; left--)
                _waiting.Push(new Part(Region.Read(reader), counts[reader.ReadIndex(counts.Count)]));
            return counts[0];
        });
        Review();
    }

    /// <summary>Its region is leased again, and whatever it still reports is ignored.</summary>
    private void Dismiss(int worker)
    {
        _known.Add(worker);
        _idle.Remove(worker);
        if (!_busy.Remove(worker, out var held))
            return;

        _waiting.Push(held.Part);
        LeaseEnded?.Invoke(new LeaseEnd(held.Lease, LeaseOutcome.Lost));
    }

    private void Commit(WorkerReport report)
    {
        if (!_busy.TryGetValue(report.Worker, out var held) || held.Lease.Epoch != report.Epoch)
            return;

        var result = RegionResult.Unpack(report.Payload!);
        _busy.Remove(report.Worker);
        _idle.Add(report.Worker);
        _cubes += report.Cubes;
        PartialCount count = held.Part.Count.Absorb(result);

        // Both are stacks, so the first part goes back to the worker that has it under way.
        for (int index = result.Parts.Length - 1; index >= 0; index--)
            _waiting.Push(new Part(result.Parts[index], count));
        LeaseEnded?.Invoke(LeaseEnd.By(held.Lease, report));

        ModelBatch models = result.Models.Take(_limit - Listed);
        Listed += models.Count;
        if (models.Count > 0)
            _output(models);
    }

    private void Review() => Progress = CubeProgress.None with { Closed = _cubes, Open = _waiting.Count + _busy.Count };

    private List<Lease> Deal()
    {
        bool share = _idle.Count > _waiting.Count;
        long ticks = Math.Max(1, share ? _leaseTicks / SharedLeaseDivisor : _leaseTicks);
        List<Lease> leases = [];
        for (; _idle is [.., int worker] && _waiting.TryPop(out Part? part); _idle.RemoveAt(_idle.Count - 1))
        {
            leases.Add(new RegionLease(part.Region, ticks, _limit - Listed, share).ToLease(worker, ++_epoch));
            _busy[worker] = (leases[^1], part);
        }

        return leases;
    }

    private sealed record Part(Region Region, PartialCount Count);
}
