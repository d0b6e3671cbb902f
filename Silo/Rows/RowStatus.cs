namespace SatCluster.Silo.Rows;

internal enum RowStatus
{
    Sat,
    Unsat,
    Unknown,
    Error,
    Cancelled,

    // Only a job on a cluster is seen before its end.
    Queued,
    Running,
    Paused,
}
