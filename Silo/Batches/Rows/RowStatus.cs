namespace SatCluster.Silo.Batches.Rows;

internal enum RowStatus
{
    Sat,
    Unsat,
    Unknown,
    Error,
    Cancelled,
}
