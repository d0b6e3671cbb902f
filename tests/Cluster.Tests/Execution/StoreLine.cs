using SatCluster.Grains.Storage;
using SatCluster.Silo.Stores.Sql;

namespace SatCluster.Cluster.Tests.Execution;

/// <summary>One silo's line to the real database, which a test can cut.</summary>
internal sealed class StoreLine(ISqlDatabase database, TestSilo silo) : ISqlDatabase
{
    public Dialect Dialect => database.Dialect;

    public Task<List<Row>[]> RunAsync(Access access, params IReadOnlyList<Statement> statements) =>
        silo.IsStoreAway
            ? throw new StoreUnavailableException("the line is cut")
            : database.RunAsync(access, statements);

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;
}
