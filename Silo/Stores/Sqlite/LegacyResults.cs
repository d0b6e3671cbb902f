using System.Runtime.InteropServices;
using Microsoft.Data.Sqlite;
using SatCluster.Grains.Storage;
using SatCluster.Silo.Stores.Sql;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;

namespace SatCluster.Silo.Stores.Sqlite;

/// <summary>Moves the answers of version 0.1's <c>batch --data</c> from their own file into the store.</summary>
internal static class LegacyResults
{
    public const string FileName = "satcluster.db";

    private const int Version = 2;
    private const int AnswersPerCommit = 5000;

    /// <summary>The file goes only once all is committed, so this may be cut short, or run twice at once.</summary>
    /// <exception cref="StoreException">The file cannot be read, is not ours, or is from a newer version.</exception>
    public static void Migrate(string folder, SqliteSession store)
    {
        string path = Path.GetFullPath(Path.Join(folder, FileName));
        if (!File.Exists(path))
            return;

        try
        {
            foreach (StoredAnswer[] answers in Read(path).Chunk(AnswersPerCommit))
                store.Run(writes: true, [Array.ConvertAll(answers, StoredAnswers.Put)]);
            Array.ForEach(SqliteSession.FilesOf(path), File.Delete);
        }
        catch (SqliteException exception)
        {
            // If it is gone, another run has moved it meanwhile.
            if (File.Exists(path))
                throw new StoreException($"cannot open the store {path}: {exception.Message}", exception);
        }
    }

    private static IEnumerable<StoredAnswer> Read(string path)
    {
        using var session = new SqliteSession(path, mode: SqliteOpenMode.ReadWrite);
        if (SqliteSchema.VersionOf(session.Connection, Version) == 0)
            yield break;

        using var query = new SqliteCommand("SELECT * FROM results", session.Connection);
        using SqliteDataReader row = query.ExecuteReader();
        while (row.Read())
        {
            Model? model = row["model"] is byte[] bytes ? new(0, MemoryMarshal.Cast<byte, int>(bytes).ToArray()) : null;
            var result = new SolveResult
            {
                Verdict = (string)row["status"] == "sat" ? Verdict.Satisfiable : Verdict.Unsatisfiable,
                Model = model,
                Method = (string)row["method"],
                Elapsed = TimeSpan.FromSeconds((double)row["seconds"]),
                Cubes = (long)row["cubes"],
                Ticks = (long)row["ticks"],
                Rules = RuleCount.Parse(row.GetName(row.FieldCount - 1) == "rules" ? row["rules"] as string : null),
            };
            bool isVerified = (long)row["verified"] != 0;
            yield return new StoredAnswer((string)row["id"], result, isVerified, (string)row["version"]);
        }
    }
}
