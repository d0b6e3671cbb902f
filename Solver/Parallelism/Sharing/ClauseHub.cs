using SatCluster.Solver.Formulas.Clauses;

namespace SatCluster.Solver.Parallelism.Sharing;

/// <summary>
/// Where the workers of one job in one process leave batches for each other. Units are kept for good, so a worker
/// that joins late gets them all; of the other batches only the latest are kept. Safe to use from many threads.
/// </summary>
internal sealed class ClauseHub(int workers)
{
    // A worker reads none while it simplifies, which takes as long as hundreds of rounds.
    private const int RoundsKept = 256;

    private readonly Lock _lock = new();
    private readonly List<ClauseBatch> _units = [];
    private readonly ClauseBatch?[] _recent = new ClauseBatch?[workers * RoundsKept];
    private HashSet<Literal>? _knownUnits;
    private DuplicateFilter? _filter;
    private int _unitBatches;
    private long _clauseBatches;

    public int Workers => workers;

    /// <summary>
    /// If set, takes each new batch, which readers get only when it is passed to <see cref="Release"/>.
    /// </summary>
    public Action<ClauseBatch>? Courier { get; set; }

    /// <summary>Empties the buffer of its units, and shares those that are new.</summary>
    public void PublishUnits(int source, long clock, ExportBuffer buffer)
    {
        lock (_lock)
        {
            HashSet<Literal> known = _knownUnits ??= [];
            if (buffer.TakeUnits(source, clock, unit => known.Add(unit[0])) is { } batch)
                (Courier ?? Release)(batch);
        }
    }

    /// <summary>Empties the buffer of its longer clauses, and shares the shortest that are new.</summary>
    public void PublishClauses(int source, long clock, ExportBuffer buffer)
    {
        lock (_lock)
        {
            _filter ??= new DuplicateFilter();
            if (buffer.TakeClauses(source, clock, _filter.Admit) is { } batch)
                (Courier ?? Release)(batch);
        }
    }

    public void Release(ClauseBatch batch)
    {
        lock (_lock)
        {
            if (batch.Clauses[0].Length == 1)
            {
                _units.Add(batch);
                Volatile.Write(ref _unitBatches, _units.Count);
            }
            else
            {
                _recent[_clauseBatches % _recent.Length] = batch;
                Volatile.Write(ref _clauseBatches, _clauseBatches + 1);
            }
        }
    }

    /// <summary>Shares what is new in a batch from another machine.</summary>
    public void Publish(ClauseBatch batch)
    {
        var buffer = new ExportBuffer(int.MaxValue);
        for (int index = 0; index < batch.Clauses.Count; index++)
            buffer.Add(batch.Clauses[index], batch.Glues[index], batch.Clauses.IdOf(index));
        PublishUnits(batch.Source, batch.Clock, buffer);
        PublishClauses(batch.Source, batch.Clock, buffer);
    }

    /// <summary>
    /// The next batch after the cursor that another left, units first. Takes no lock if there is none. Workers' solvers
    /// are numbered from 0, so any other source or reader takes a negative number.
    /// </summary>
    public ClauseBatch? Read(int reader, ref Cursor cursor)
    {
        if (cursor.Units == Volatile.Read(ref _unitBatches) && cursor.Clauses == Volatile.Read(ref _clauseBatches))
            return null;

        lock (_lock)
        {
            while (cursor.Units < _units.Count)
            {
                ClauseBatch batch = _units[cursor.Units++];
                if (batch.Source != reader)
                    return batch;
            }

            cursor.Clauses = Math.Max(cursor.Clauses, _clauseBatches - _recent.Length);
            while (cursor.Clauses < _clauseBatches)
            {
                ClauseBatch batch = _recent[cursor.Clauses++ % _recent.Length]!;
                if (batch.Source != reader)
                    return batch;
            }

            return null;
        }
    }

    /// <summary>How many batches of each kind a reader has passed.</summary>
    public record struct Cursor(int Units, long Clauses);
}
