namespace SatCluster.Silo.Stores.Sql;

/// <summary>All in which the job store's SQL differs between the databases.</summary>
internal sealed record Dialect
{
    public static Dialect Sqlite { get; } = new()
    {
        Counter = "INTEGER PRIMARY KEY AUTOINCREMENT",
        Key = "TEXT",
        Integer = "INTEGER",
        Real = "REAL",
        Bytes = "BLOB",
        TableOptions = "STRICT",
        InList = "IN (SELECT value FROM json_each($1))",
        ForUpdate = "",
        PartChecksum = $"checksum_of({JobSchema.PartName}, bytes)",
        FindInName = "instr(folded, $2)",
        SortTerms = "seconds, cubes, ticks, priority, folded",
        JoinOldestOfLane = $"CROSS JOIN jobs ON seq IN (SELECT seq {OldestOfLane})",
    };

    public static Dialect Postgres { get; } = new()
    {
        Counter = "bigint GENERATED ALWAYS AS IDENTITY",
        Key = "text COLLATE \"C\"",
        Integer = "bigint",
        Real = "double precision",
        Bytes = "bytea",

        // Every job passes through the head of the queue's index, and leaves dead entries there until a vacuum.
        TableOptions = "WITH (autovacuum_vacuum_scale_factor = 0.02)",
        InList = "= ANY ($1)",
        ForUpdate = "FOR UPDATE",
        PartChecksum = $"sha256(convert_to({JobSchema.PartName}, 'UTF8') || bytes)",
        FindInName = "position($2 IN folded)",

        // A long name would not fit into an index's entry.
        SortTerms = "seconds, cubes, ticks, priority",
        JoinOldestOfLane = $"CROSS JOIN LATERAL (SELECT * {OldestOfLane}) AS oldest",
    };

    private const string OldestOfLane = "FROM jobs WHERE lane = lanes.label ORDER BY seq LIMIT $1";

    /// <summary>The type of a column that numbers the rows from 1, and never gives a number twice.</summary>
    public required string Counter { get; init; }

    /// <summary>The type of text that is compared bytewise.</summary>
    public required string Key { get; init; }

    public required string Integer { get; init; }

    public required string Real { get; init; }

    public required string Bytes { get; init; }

    public required string TableOptions { get; init; }

    /// <summary>Tests the value before it against the strings of <c>$1</c>.</summary>
    public required string InList { get; init; }

    /// <summary>Locks the rows of a query. SQLite has one writer, and needs no such thing.</summary>
    public required string ForUpdate { get; init; }

    /// <summary>The <see cref="Checksum"/> of a row of <c>parts</c>.</summary>
    public required string PartChecksum { get; init; }

    /// <summary>Where the bytes <c>$2</c> first stand in a job's folded name, from 1; or 0.</summary>
    public required string FindInName { get; init; }

    /// <summary>The columns that tables are sorted by, as far as the indexes carry them along.</summary>
    public required string SortTerms { get; init; }

    /// <summary>Joins each row of <c>lanes</c> with the first <c>$1</c> jobs of that lane.</summary>
    public required string JoinOldestOfLane { get; init; }
}
