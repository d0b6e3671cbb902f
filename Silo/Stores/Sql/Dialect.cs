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
        ForShare = "",
        Generated = "VIRTUAL",
        ReserveTable = "",
        BlobTriggers = table => $"""
            CREATE TRIGGER {table}_added AFTER INSERT ON {table} WHEN NEW.blob IS NOT NULL BEGIN {TieNew}; END;
            CREATE TRIGGER {table}_replaced AFTER UPDATE ON {table} WHEN NEW.blob IS NOT OLD.blob
            BEGIN {TieNew}; {LoosenOld}; END;
            CREATE TRIGGER {table}_deleted AFTER DELETE ON {table} WHEN OLD.blob IS NOT NULL BEGIN {LoosenOld}; END
            """,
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
        ForShare = "FOR SHARE",
        Generated = "STORED",
        ReserveTable = "CREATE TABLE reserve (filler text);",
        BlobTriggers = table => $"""
            CREATE FUNCTION note_blobs_of_{table}() RETURNS trigger LANGUAGE plpgsql
            AS 'BEGIN {TieNew}; {LoosenOld}; RETURN NULL; END';
            CREATE TRIGGER added AFTER INSERT ON {table} FOR EACH ROW
            WHEN (NEW.blob IS NOT NULL) EXECUTE FUNCTION note_blobs_of_{table}();
            CREATE TRIGGER replaced AFTER UPDATE ON {table} FOR EACH ROW
            WHEN (NEW.blob IS DISTINCT FROM OLD.blob) EXECUTE FUNCTION note_blobs_of_{table}();
            CREATE TRIGGER deleted AFTER DELETE ON {table} FOR EACH ROW
            WHEN (OLD.blob IS NOT NULL) EXECUTE FUNCTION note_blobs_of_{table}()
            """,
        PartChecksum = $"sha256(convert_to({JobSchema.PartName}, 'UTF8') || bytes)",
        FindInName = "position($2 IN folded)",

        // A long name would not fit into an index's entry.
        SortTerms = "seconds, cubes, ticks, priority",
        JoinOldestOfLane = $"CROSS JOIN LATERAL (SELECT * {OldestOfLane}) AS oldest",
    };

    private const string OldestOfLane = "FROM jobs WHERE lane = lanes.label ORDER BY seq LIMIT $1";

    private const string TieNew = "DELETE FROM loose_blobs WHERE name = NEW.blob";
    private const string LoosenOld =
        "INSERT INTO loose_blobs (name, since) SELECT OLD.blob, 0 WHERE OLD.blob IS NOT NULL";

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

    /// <summary>Keeps others from changing the rows of a query.</summary>
    public required string ForShare { get; init; }

    /// <summary>The kind of generated column that can be added to a table, and indexed.</summary>
    public required string Generated { get; init; }

    /// <summary>Makes the table that holds disk space back, if the database keeps its reserve so.</summary>
    public required string ReserveTable { get; init; }

    /// <summary>Has a table's rows take their blobs off <c>loose_blobs</c>, and put them back when they go.</summary>
    public required Func<string, string> BlobTriggers { get; init; }

    /// <summary>The <see cref="Checksum"/> of a row of <c>parts</c>.</summary>
    public required string PartChecksum { get; init; }

    /// <summary>Where the bytes <c>$2</c> first stand in a job's folded name, from 1; or 0.</summary>
    public required string FindInName { get; init; }

    /// <summary>The columns that tables are sorted by, as far as the indexes carry them along.</summary>
    public required string SortTerms { get; init; }

    /// <summary>Joins each row of <c>lanes</c> with the first <c>$1</c> jobs of that lane.</summary>
    public required string JoinOldestOfLane { get; init; }
}
