using System.Buffers.Binary;
using Microsoft.Data.Sqlite;
using SatCluster.Silo.Stores.Sql;
using SatCluster.Silo.Stores.Sqlite;

namespace SatCluster.Silo.Stores;

/// <summary>The decided formulas of a data folder, in SQLite. Safe for many threads and for many processes.</summary>
internal sealed class ResultStore : IDisposable
{
    public const string FileName = "satcluster.db";

    private const int BusySeconds = 120;

    private static readonly string[] FileSuffixes = ["", "-wal", "-shm", "-journal"];
    private static readonly string[] Columns =
        ["id", "model", "verified", "seconds", "method", "cubes", "ticks", "version", "rules", "status"];

    // Two connections, so that a look-up never waits for a commit to reach the disk.
    private readonly SqliteConnection _reading;
    private readonly SqliteConnection _writing;
    private readonly SqliteCommand _find;
    private readonly Lock _readingLock = new();
    private readonly Lock _writingLock = new();
    private readonly string _path;

    private ResultStore(string path)
    {
        _path = path;
        string settings = new SqliteConnectionStringBuilder
        {
            DataSource = Path.GetFullPath(path),
            Pooling = false,
            DefaultTimeout = BusySeconds,
        }.ToString();
        _reading = new SqliteConnection(settings);
        _writing = new SqliteConnection(settings);
        _find = _reading.CreateCommand();
        _find.CommandText = $"SELECT {string.Join(", ", Columns)} FROM results WHERE id = $id";
        _find.Parameters.Add("$id", SqliteType.Text);
    }

    /// <summary>Opens the store in <paramref name="folder"/>, creating or migrating it as needed.</summary>
    /// <exception cref="StoreException">It cannot be opened, is not a store, or is from a newer version.</exception>
    public static ResultStore Open(string folder)
    {
        var store = new ResultStore(Path.Join(folder, FileName));
        try
        {
            Directory.CreateDirectory(folder);
            store._writing.Open();
            SqliteSchema.Migrate(store._writing, SqliteSchema.Migrations);
            SqliteSchema.Execute(store._writing, "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL");
            store._reading.Open();
            return store;
        }
        catch (Exception exception)
        {
            store.Dispose();
            throw exception as StoreException ?? store.Failure("open", exception);
        }
    }

    /// <summary>The database and the files that SQLite keeps beside it while it is open.</summary>
    public static string[] FilesIn(string folder) =>
        Array.ConvertAll(FileSuffixes, suffix => Path.Join(folder, FileName + suffix));

    public StoredResult? Find(string id)
    {
        lock (_readingLock)
        {
            try
            {
                _find.Parameters[0].Value = id;
                using SqliteDataReader row = _find.ExecuteReader();
                return row.Read() ? Read(row) : null;
            }
            catch (SqliteException exception)
            {
                throw Failure("read", exception);
            }
        }
    }

    /// <summary>Stores the results in one commit, which is on the disk when this returns.</summary>
    public void Save(IReadOnlyCollection<StoredResult> results)
    {
        if (results.Count == 0)
            return;

        lock (_writingLock)
        {
            try
            {
                using SqliteTransaction transaction = _writing.BeginTransaction(deferred: false);
                using SqliteCommand insert = _writing.CreateCommand();
                insert.CommandText =
                    $"INSERT OR REPLACE INTO results ({string.Join(", ", Columns)}) "
                    + $"VALUES (${string.Join(", $", Columns)})";
                foreach (string column in Columns)
                    insert.Parameters.AddWithValue("$" + column, DBNull.Value);
                foreach (StoredResult result in results)
                    Insert(insert, result);
                transaction.Commit();
            }
            catch (SqliteException exception)
            {
                throw Failure("write", exception);
            }
        }
    }

    public void Dispose()
    {
        lock (_readingLock)
        {
            _find.Dispose();
            _reading.Dispose();
        }

        lock (_writingLock)
            _writing.Dispose();
    }

    private static StoredResult Read(SqliteDataReader row) => new(
        row.GetString(0), row.GetValue(1) is byte[] model ? Decode(model) : null, row.GetBoolean(2), row.GetDouble(3),
        row.GetString(4), row.GetInt64(5), row.GetInt64(6), row.GetString(7))
    {
        Rules = row.GetValue(8) as string,
    };

    private static void Insert(SqliteCommand insert, StoredResult result)
    {
        object[] values =
        [
            result.Id, result.TrueVariables is { } model ? Encode(model) : DBNull.Value, result.Verified,
            result.Seconds, result.Method, result.Cubes, result.Ticks, result.Version,
            (object?)result.Rules ?? DBNull.Value, result.TrueVariables is null ? "unsat" : "sat",
        ];
        for (int column = 0; column < values.Length; column++)
            insert.Parameters[column].Value = values[column];
        insert.ExecuteNonQuery();
    }

    private static byte[] Encode(int[] variables)
    {
        byte[] bytes = new byte[variables.Length * sizeof(int)];
        for (int index = 0; index < variables.Length; index++)
            BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(index * sizeof(int)), variables[index]);
        return bytes;
    }

    private static int[] Decode(byte[] bytes)
    {
        int[] variables = new int[bytes.Length / sizeof(int)];
        for (int index = 0; index < variables.Length; index++)
            variables[index] = BinaryPrimitives.ReadInt32LittleEndian(bytes.AsSpan(index * sizeof(int)));
        return variables;
    }

    private StoreException Failure(string action, Exception cause) =>
        new($"cannot {action} the store {_path}: {cause.Message}", cause);
}
