using SatCluster.Support.Postgres;

namespace SatCluster.Cluster.Tests;

/// <summary>A test that needs a <see cref="PostgresServer"/>.</summary>
internal sealed class PostgresFactAttribute : FactAttribute
{
    public PostgresFactAttribute() => Skip = PostgresPrograms.ReasonToSkip();
}
