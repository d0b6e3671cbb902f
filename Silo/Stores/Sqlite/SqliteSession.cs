using System.Text;
using System.Text.Json;
using Microsoft.Data.Sqlite;
using SatCluster.Silo.Stores.Sql;

namespace SatCluster.Silo.Stores.Sqlite;

/// <summary>One connection and its prepared statements, for one thread at a time.</summary>
internal sealed class SqliteSession : IDisposable
{
    public const int BusySeconds = 5;

    private static readonly Statement Commit = new("COMMIT");
    private static readonly Statement Rollback = new("ROLLBACK");

    private readonly Dictionary<string, SqliteCommand> _prepared = [];

    public SqliteSession(
        string path, int busySeconds = BusySeconds, SqliteOpenMode mode = SqliteOpenMode.ReadWriteCreate)
    {
        Connection = new SqliteConnection(new SqliteConnectionStringBuilder
        {
            DataSource = path,
            Pooling = false,
            ForeignKeys = true,
            DefaultTimeout = busySeconds,
            Mode = mode,
        }.ToString());
        Connection.Open();
    }

    public SqliteConnection Connection { get; }

    /// <summary>A database, and the files that SQLite keeps beside it while it is open.</summary>
    public static string[] FilesOf(string path) => [path, path + "-wal", path + "-shm", path + "-journal"];

    /// <summary>Runs all the groups of statements as one transaction, and returns the rows of each.</summary>
    public List<Row>[][] Run(bool writes, params IEnumerable<IReadOnlyList<Statement>> groups)
    {
        Execute(new Statement(writes ? "BEGIN IMMEDIATE" : "BEGIN"));
        try
        {
            List<Row>[][] results = [.. groups.Select(statements => statements.Select(Execute).ToArray())];
            Execute(Commit);
            return results;
        }
        catch when (SQLitePCL.raw.sqlite3_get_autocommit(Connection.Handle) == 0)
        {
            // After some faults, such as a full disk, SQLite has rolled back by itself.
            Execute(Rollback);
            throw;
        }
    }

    /// <summary>One statement is a transaction by itself.</summary>
    public List<Row>[] Read(IReadOnlyList<Statement> statements) =>
        statements is [var only] ? [Execute(only)] : Run(writes: false, statements)[0];

    public void Dispose()
    {
        foreach (SqliteCommand command in _prepared.Values)
            command.Dispose();
        Connection.Dispose();
    }

    private static string ToJson(string[] texts)
    {
        var json = new StringBuilder("[");
        foreach (string text in texts)
            json.Append(json.Length > 1 ? ",\"" : "\"").Append(JsonEncodedText.Encode(text).Value).Append('"');
        return json.Append(']').ToString();
    }

    private List<Row> Execute(Statement statement)
    {
        if (!_prepared.TryGetValue(statement.Sql, out SqliteCommand? command))
        {
            command = _prepared[statement.Sql] = new SqliteCommand(statement.Sql, Connection);
            for (int number = 1; number <= statement.Arguments.Length; number++)
                command.Parameters.AddWithValue($"${number}", DBNull.Value);
        }

        for (int index = 0; index < statement.Arguments.Length; index++)
        {
            object argument = statement.Arguments[index];
            command.Parameters[index].Value = argument is string[] texts ? ToJson(texts) : argument;
        }

        List<Row> rows = [];
        using SqliteDataReader reader = command.ExecuteReader();
        while (reader.Read())
            rows.Add(new Row(reader));
        return rows;
    }
}
