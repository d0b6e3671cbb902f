using System.Numerics;

namespace SatCluster.Solver.Enumeration;

/// <summary>
/// Decides who lists or counts which region, with no I/O, clock or thread. The waiting and leased regions always hold
/// exactly the models that are not yet committed: a result's models and its remaining parts replace the leased region
/// in one step, or not at all.
/// </summary>
internal sealed class RegionCoordinator
{
    // A worker that is idle waits for a shared lease to end, so those are shorter.
    private const int SharedLeaseDivisor = 8;

    private readonly Tally _root = new();
    private readonly Stack<Part> _waiting = new();
    private readonly Dictionary<int, (RegionLease Lease, Part Part)> _busy = [];
    private readonly List<int> _idle = [];
    private readonly HashSet<int> _known = [];
    private readonly long _leaseTicks;
    private long _modelsWanted;
    private long _epoch;

    public RegionCoordinator(Region whole, long leaseTicks, long limit)
    {
        (_leaseTicks, _modelsWanted) = (leaseTicks, limit);
        _waiting.Push(new Part(whole, _root));
    }

    public bool IsDone => _root.IsComplete || _modelsWanted == 0;

    /// <summary>The number of models, once all regions are closed.</summary>
    public BigInteger Total => _root.Value;

    /// <summary>What a worker should be doing. It stays the same until its result is committed or it leaves.</summary>
    public RegionLease? LeaseOf(int worker) =>
        !IsDone && _busy.TryGetValue(worker, out var held) ? held.Lease : null;

    /// <summary>Each start of a worker needs a new number.</summary>
    public void Join(int worker)
    {
        if (_known.Add(worker))
            _idle.Add(worker);
        Deal();
    }

    /// <summary>Declares a worker lost. Its region is leased again, and whatever it still reports is ignored.</summary>
    public void Leave(int worker)
    {
        _known.Add(worker);
        _idle.Remove(worker);
        if (_busy.Remove(worker, out var held))
            _waiting.Push(held.Part);
        Deal();
    }

    /// <summary>Returns the models that are now to be printed: none if the result is late or repeated.</summary>
    public ModelBatch Commit(int worker, long epoch, RegionResult result)
    {
        if (LeaseOf(worker)?.Epoch != epoch)
            return ModelBatch.Empty;

        _busy.Remove(worker, out var held);
        ModelBatch models = result.Models.Take(_modelsWanted);
        _modelsWanted -= models.Count;
        Tally tally = held.Part.Tally.Absorb(result);

        // Both are stacks, so the first part goes back to the worker that has it under way.
        for (int index = result.Parts.Length - 1; index >= 0; index--)
            _waiting.Push(new Part(result.Parts[index], tally));
        _idle.Add(worker);
        Deal();
        return models;
    }

    private void Deal()
    {
        bool share = _idle.Count > _waiting.Count;
        long ticks = share ? _leaseTicks / SharedLeaseDivisor : _leaseTicks;
        while (_idle.Count > 0 && _waiting.TryPop(out Part? part))
        {
            _busy[_idle[^1]] = (new RegionLease(++_epoch, part.Region, ticks, _modelsWanted, share), part);
            _idle.RemoveAt(_idle.Count - 1);
        }
    }

    private sealed record Part(Region Region, Tally Tally);
}
