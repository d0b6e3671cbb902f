using SatCluster.Grains.Storage;
using SatCluster.Remote;
using SatCluster.Silo.Inputs;
using SatCluster.Silo.Stores.Sql;
using SatCluster.Solver.External;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Proofs;

namespace SatCluster.Silo.CommandLine;

/// <summary>Puts an exception into the one line that a user or a row gets.</summary>
internal static class Failures
{
    public static string Describe(Exception exception) => exception switch
    {
        AggregateException { InnerException: { } inner } => Describe(inner),
        OperationCanceledException => "interrupted",
        OutOfMemoryException => "out of memory",
        FormulaException or ProofException or InputException or StoreException or IOException or InvalidDataException
            or UnauthorizedAccessException or ArgumentException or UsageException or ClusterException
            or StoreUnavailableException or PluginException => exception.Message,
        _ => $"internal error ({exception.GetType().Name}): {exception.Message}",
    };
}
