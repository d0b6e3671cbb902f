using SatCluster.Silo.Rows;

namespace SatCluster.Workbench.Batches;

/// <summary>Counts a batch's rows.</summary>
internal sealed class BatchSummary(TimeSpan? timeout)
{
    private readonly int[] _counts = new int[(int)RowStatus.Paused + 1];
    private double _solvedSeconds;

    public int Rows { get; private set; }

    public int Reused { get; private set; }

    /// <summary>
    /// The mean of the seconds, where an unknown or error row counts as twice the timeout and a cancelled one not at
    /// all. Null if there is no row to count, or no timeout to double.
    /// </summary>
    public double? Par2
    {
        get
        {
            int unsolved = this[RowStatus.Unknown] + this[RowStatus.Error];
            int counted = Rows - this[RowStatus.Cancelled];
            double? penalty = unsolved == 0 ? 0 : 2 * unsolved * timeout?.TotalSeconds;
            return counted == 0 ? null : (_solvedSeconds + penalty) / counted;
        }
    }

    public int this[RowStatus status] => _counts[(int)status];

    public void Add(ResultRow row)
    {
        Rows++;
        _counts[(int)row.Status]++;
        if (row.Reused)
            Reused++;
        if (row.IsSolved)
            _solvedSeconds += row.Seconds;
    }
}
