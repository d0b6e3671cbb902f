using System.Buffers;
using System.Runtime.InteropServices;
using SatCluster.Solver.Enumeration.Backtracking;
using SatCluster.Solver.Enumeration.Regions;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;

namespace SatCluster.Solver.Enumeration.Listing;

/// <summary>
/// Lists a region depth first. Each model extends the path until it fixes every shown variable, and the deepest open
/// branch is taken next. The path is all that is remembered of the models so far.
/// </summary>
internal sealed class ModelLister : IRegionEngine
{
    // Below the size at which .NET would put each batch on the large object heap.
    private const int MostBatchBytes = 80_000;

    private readonly ClauseIndex _index;
    private readonly ModelAudit _audit;
    private readonly PathTrail _trail;
    private readonly WitnessFinder _finder;
    private readonly Variable[] _order;
    private readonly List<Literal> _path = [];
    private readonly List<bool> _open = [];
    private readonly ArrayBufferWriter<byte> _rows = new();

    public ModelLister(ClauseIndex index, ModelAudit audit, MemoryBudget memory, CancellationToken cancellation)
    {
        (_index, _audit) = (index, audit);
        _trail = new PathTrail(index, memory, cancellation);
        _finder = new WitnessFinder(index, _trail, memory);
        _order = [.. Enumerable.Range(0, index.VariableCount).Select(variable => new Variable(variable))];
    }

    public long Ticks => _trail.Ticks;

    public RegionResult Serve(RegionLease lease, CancellationToken cancellation)
    {
        Load(lease.Region);
        long tickLimit = _trail.Ticks + lease.Ticks;
        int found = 0;
        bool hasMore = !_trail.IsRefuted;
        while (hasMore)
        {
            Verdict verdict = FollowPath(cancellation)
                ? _finder.Find(_order, tickLimit, cancellation)
                : Verdict.Unsatisfiable;
            if (verdict == Verdict.Unknown)
                break;

            if (_path.Count > 0 && (verdict == Verdict.Unsatisfiable || _finder.NeededEngine))
                Promote(_path[^1].Variable);
            if (verdict == Verdict.Satisfiable)
            {
                Record(_finder.Witness);
                ExtendPath(_finder.Witness, cancellation);
                found++;
            }

            hasMore = TryTakeOpenBranch();
            if (_trail.Ticks++ >= tickLimit || found >= lease.MostModels || _rows.WrittenCount >= MostBatchBytes)
                break;
        }

        Region[] parts = hasMore ? Rest(lease.Share, cancellation) : [];
        return new RegionResult(found, parts) { Models = new ModelBatch(found, _rows.WrittenSpan.ToArray()) };
    }

    public void Dispose() => _finder.Dispose();

    private void Load(Region region)
    {
        _trail.Backtrack(_trail.Decisions.CommonPrefixLength(region.Path));
        _path.Clear();
        _path.AddRange(region.Path);
        _open.Clear();
        _open.AddRange(region.Open);
        _rows.ResetWrittenCount();
    }

    /// <summary>Decides the rest of the path, or cuts it off below the literal that meets a conflict.</summary>
    private bool FollowPath(CancellationToken cancellation)
    {
        while (_trail.Level < _path.Count)
        {
            cancellation.ThrowIfCancellationRequested();
            if (!_trail.Decide(_path[_trail.Level]))
            {
                Shorten(_trail.Level);
                _trail.Backtrack(_trail.Level - 1);
                return false;
            }
        }

        return true;
    }

    private void Record(bool[] model)
    {
        _audit.Check(model);
        Variable[] shown = _index.Problem.Shown;
        int length = ModelBatch.RowLength(shown.Length);
        Span<byte> row = _rows.GetSpan(length)[..length];
        row.Clear();
        for (int place = 0; place < shown.Length; place++)
            row[place >> 3] |= (byte)((model[shown[place].Index] ? 1 : 0) << (place & 7));
        _rows.Advance(length);
    }

    private void ExtendPath(bool[] model, CancellationToken cancellation)
    {
        foreach (Variable variable in _order)
        {
            if (_trail.IsAssigned(variable) || !_index.IsShown[variable.Index])
                continue;

            cancellation.ThrowIfCancellationRequested();
            _path.Add(variable.WithValue(model[variable.Index]));
            _open.Add(true);
            _trail.Decide(_path[^1]);
        }
    }

    /// <summary>
    /// A variable whose other value had no model, or a hard one, is decided first from now on. Left at the bottom of
    /// the tree, it would cost that search again for every model.
    /// </summary>
    private void Promote(Variable variable)
    {
        int place = MemoryMarshal.Cast<Variable, int>(_order.AsSpan()).IndexOf(variable.Index);
        Array.Copy(_order, 0, _order, 1, place);
        _order[0] = variable;
        _trail.Ticks += place >> 4;
    }

    private bool TryTakeOpenBranch()
    {
        int level = _open.LastIndexOf(true);
        if (level < 0)
            return false;

        Shorten(level + 1);
        _trail.Backtrack(level);
        (_path[level], _open[level]) = (~_path[level], false);
        return true;
    }

    private void Shorten(int length)
    {
        CollectionsMarshal.SetCount(_path, length);
        CollectionsMarshal.SetCount(_open, length);
    }

    /// <summary>What is left. To share it, the highest open branch is given away, as the largest.</summary>
    private Region[] Rest(bool share, CancellationToken cancellation)
    {
        var rest = new Region([.. _path], [.. _open], []);
        if (!share)
            return [rest];

        int level = _open.IndexOf(true);
        if (level < 0)
            return FollowPath(cancellation) && _trail.Busiest(_order) is { } variable ? rest.Halves(variable) : [rest];

        rest.Open[level] = false;
        return [rest, Region.Cube([.. rest.Path.AsSpan(0, level), ~rest.Path[level]], [])];
    }
}
