using SatCluster.Solver.Engines.Cdcl.State;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Proofs;

namespace SatCluster.Solver.Parallelism.Sharing;

/// <summary>One worker's end of a <see cref="ClauseHub"/>.</summary>
internal sealed class WorkerExchange(int worker, ClauseHub hub, SharingPolicy policy, IProofLog? log) : IClauseExchange
{
    private readonly ExportBuffer _exports = new(policy.QuotaAmong(hub.Workers));
    private bool _hasUnits;
    private long _roundStart;

    private ClauseHub.Cursor _cursor;
    private ClauseBatch? _batch;
    private int _next;

    public bool HasImports => (_batch is not null && _next < _batch.Clauses.Count) || OpenNextBatch();

    public void Export(ReadOnlySpan<Literal> clause, int glue, long id)
    {
        if (clause.Length is 0 or > ExportBuffer.MaxLength
            || (clause.Length > policy.ShortLength && glue > policy.LowGlue))
        {
            return;
        }

        _hasUnits |= clause.Length == 1;
        _exports.Add(clause, glue, id);
    }

    public bool TryImport(out ReadOnlySpan<Literal> clause, out int glue, out long id)
    {
        if (!HasImports)
        {
            clause = default;
            (glue, id) = (0, 0);
            return false;
        }

        clause = _batch!.Clauses[_next];
        glue = _batch.Glues[_next];
        id = _batch.Clauses.IdOf(_next++);
        return true;
    }

    /// <summary>
    /// Tells of the engine's effort so far. Units go out at once, other clauses when a round is over.
    /// </summary>
    public void Advance(long ticks, long roundTicks)
    {
        long clock = log?.Clock ?? 0;
        if (_hasUnits)
            hub.PublishUnits(worker, clock, _exports);
        _hasUnits = false;

        if (ticks - _roundStart < roundTicks)
            return;

        _roundStart = ticks;
        hub.PublishClauses(worker, clock, _exports);
    }

    private bool OpenNextBatch()
    {
        _batch = hub.Read(worker, ref _cursor);
        _next = 0;
        if (_batch is null)
            return false;

        log?.Observe(_batch.Clock);
        return true;
    }
}
