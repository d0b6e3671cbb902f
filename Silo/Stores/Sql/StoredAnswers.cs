using SatCluster.Grains.Storage;

namespace SatCluster.Silo.Stores.Sql;

/// <summary>Answers, by the id of their content and options. One that a job left goes when that job does.</summary>
internal sealed class StoredAnswers(ISqlDatabase database)
{
    public static Statement Put(StoredAnswer answer) => Put(answer, job: null, epoch: 0, "true");

    /// <summary>
    /// The condition may use the job <c>$1</c> and the epoch <c>$2</c>. What belonged to no job still does not.
    /// </summary>
    public static Statement Put(StoredAnswer answer, string? job, long epoch, string condition)
    {
        byte[] bytes = answer.Pack();
        return new Statement(
            $"""
            INSERT INTO answers SELECT $3, $1, $4, $5 WHERE $2 >= 0 AND {condition}
            ON CONFLICT (id) DO UPDATE SET bytes = excluded.bytes, checksum = excluded.checksum,
                job = CASE WHEN answers.job IS NOT NULL THEN excluded.job END
            """,
            job, epoch, answer.Id, bytes, Checksum.Of(answer.Id, bytes));
    }

    public Task PutAsync(IReadOnlyList<StoredAnswer> answers) =>
        database.RunAsync(Access.Write, [.. answers.Select(Put)]);

    public async Task<StoredAnswer?> FindAsync(string id) =>
        await database.ReadAsync(new Statement("SELECT bytes, checksum FROM answers WHERE id = $1", id))
            .ConfigureAwait(false) is [var row] && Checksum.Holds(id, row.Bytes(0), row, column: 1)
            ? StoredAnswer.Unpack(id, row.Bytes(0))
            : null;
}
