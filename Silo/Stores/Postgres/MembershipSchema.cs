namespace SatCluster.Silo.Stores.Postgres;

/// <summary>
/// The tables of cluster membership, and the statements that Orleans' ADO.NET provider looks up in
/// <c>OrleansQuery</c>. The provider fixes the keys, the parameters' names and the names of the columns read.
/// </summary>
/// <remarks>
/// Every change of a silo's status is a compare-and-swap on its cluster's version, so all silos see one order of
/// changes. Each is a single statement: a silo that freezes in the middle of one holds no lock.
/// </remarks>
internal static class MembershipSchema
{
    /// <summary>A step of the PostgreSQL schema. Once released it never changes: add another.</summary>
    public const string FirstStep =
        $"""
        CREATE TABLE clusters (
            id text PRIMARY KEY,
            version integer NOT NULL DEFAULT 0
        );
        CREATE TABLE silos (
            cluster_id text NOT NULL REFERENCES clusters ON DELETE CASCADE,
            address text NOT NULL,
            port integer NOT NULL,
            generation integer NOT NULL,
            name text NOT NULL,
            host text NOT NULL,
            gateway_port integer NOT NULL,
            status integer NOT NULL,
            suspicions text NOT NULL DEFAULT '',
            started timestamptz NOT NULL,
            heartbeat timestamptz NOT NULL,
            PRIMARY KEY (cluster_id, address, port, generation)
        );
        CREATE TABLE OrleansQuery (
            QueryKey text PRIMARY KEY,
            QueryText text NOT NULL
        );
        INSERT INTO OrleansQuery VALUES
            ('InsertMembershipVersionKey', $${AddCluster}$$),
            ('DeleteMembershipTableEntriesKey', $$DELETE FROM clusters WHERE id = @DeploymentId$$),
            ('MembershipReadAllKey', $${Read} cluster_id = id WHERE id = @DeploymentId$$),
            ('MembershipReadRowKey', $${Read} {ThisSilo} WHERE id = @DeploymentId$$),
            ('GatewaysQueryKey', $${Gateways}$$),
            ('InsertMembershipKey', $${AddSilo}$$),
            ('UpdateMembershipKey', $${ChangeSilo}$$),
            ('UpdateIAmAlivetimeKey', $$UPDATE silos SET {Beat} WHERE {ThisSilo}$$),
            ('CleanupDefunctSiloEntriesKey', $${ForgetLongDead}$$),
            ('CleanupDefunctSiloEntryKey', $${ForgetIfUnchanged}$$)
        """;

    /// <summary>Orleans' <c>SiloStatus.Dead</c>.</summary>
    public const string IsDead = "status = 6";

    private const string ThisSilo =
        "(cluster_id, address, port, generation) = (@DeploymentId, @Address, @Port, @Generation)";

    // A silo that votes on another writes back the heartbeat that it read, which may be old by then.
    private const string Beat = "heartbeat = greatest(heartbeat, @IAmAliveTime)";

    private const string NextVersion =
        "UPDATE clusters SET version = version + 1 WHERE id = @DeploymentId AND version = @Version";

    private const string AddCluster =
        """
        WITH added AS (INSERT INTO clusters (id) VALUES (@DeploymentId) ON CONFLICT DO NOTHING RETURNING id)
        SELECT EXISTS (SELECT FROM added)
        """;

    // With no silo to show, one row of nulls still carries the version.
    private const string Read =
        """
        SELECT version AS "Version", address AS "Address", port AS "Port", generation AS "Generation",
            name AS "SiloName", host AS "HostName", gateway_port AS "ProxyPort", status AS "Status",
            suspicions AS "SuspectTimes", started AS "StartTime", heartbeat AS "IAmAliveTime"
        FROM clusters LEFT JOIN silos ON
        """;

    private const string Gateways =
        """
        SELECT address AS "Address", gateway_port AS "ProxyPort", generation AS "Generation"
        FROM silos WHERE cluster_id = @DeploymentId AND status = @Status AND gateway_port <> 0
        """;

    private const string AddSilo =
        $"""
        WITH won AS ({NextVersion} AND NOT EXISTS (SELECT FROM silos WHERE {ThisSilo}) RETURNING id),
        added AS (
            INSERT INTO silos (
                cluster_id, address, port, generation, name, host, gateway_port, status, started, heartbeat)
            SELECT id, @Address, @Port, @Generation, @SiloName, @HostName, @ProxyPort, @Status,
                @StartTime, @IAmAliveTime
            FROM won RETURNING port)
        SELECT EXISTS (SELECT FROM added)
        """;

    private const string ChangeSilo =
        $"""
        WITH won AS ({NextVersion} AND EXISTS (SELECT FROM silos WHERE {ThisSilo}) RETURNING id),
        changed AS (
            UPDATE silos SET status = @Status, suspicions = coalesce(@SuspectTimes, ''), {Beat}
            FROM won WHERE {ThisSilo} RETURNING port)
        SELECT EXISTS (SELECT FROM changed)
        """;

    private const string ForgetLongDead =
        $"DELETE FROM silos WHERE cluster_id = @DeploymentId AND {IsDead} AND heartbeat < @IAmAliveTime";

    private const string ForgetIfUnchanged =
        $"""
        DELETE FROM silos WHERE {ThisSilo} AND {IsDead}
            AND (started, heartbeat, suspicions) = (@StartTime, @IAmAliveTime, coalesce(@SuspectTimes, ''))
        """;
}
