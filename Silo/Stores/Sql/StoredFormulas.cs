using SatCluster.Grains.Interfaces.Jobs;

namespace SatCluster.Silo.Stores.Sql;

/// <summary>Formulas, each stored once under its hash, in chunks.</summary>
internal sealed class StoredFormulas(ISqlDatabase database, StoredBlobs blobs, TimeProvider clock)
{
    /// <summary>Gives a row if the formula is stored in full.</summary>
    public static Statement IfWhole(FormulaKey formula) => new(
        "SELECT 1 WHERE $2 = (SELECT count(*) FROM formula_chunks WHERE hash = $1 AND place BETWEEN 0 AND $2 - 1)",
        formula.Hash, formula.Chunks);

    /// <summary>The statements that store the chunks, whose blobs are then uploaded.</summary>
    public async Task<List<Statement>> StageAsync(IReadOnlyList<(string Hash, int Index, byte[] Bytes)> chunks)
    {
        Content[] contents = await blobs.StageAsync(chunks.Select(chunk => chunk.Bytes)).ConfigureAwait(false);
        List<Statement> statements = [.. blobs.Hold(contents)];
        foreach (((string hash, int index, _), Content content) in chunks.Zip(contents))
        {
            statements.Add(new(
                "INSERT INTO formulas VALUES ($1, $2, 1) ON CONFLICT (hash) DO UPDATE SET used = $2, awaited = 1",
                hash, clock.Now()));
            statements.Add(new(
                "INSERT INTO formula_chunks VALUES ($1, $2, $3, nullif($4, ''), nullif($5, 0)) ON CONFLICT DO NOTHING",
                hash, index, content.Bytes, content.Blob, content.BlobSize));
        }

        return statements;
    }

    public async Task<List<Row>[]> PutChunkAsync(string hash, int index, byte[] chunk) =>
        await database.RunAsync(Access.Fill, await StageAsync([(hash, index, chunk)]).ConfigureAwait(false))
            .ConfigureAwait(false);

    public async Task<bool> HasAsync(FormulaKey formula)
    {
        var use = new Statement(
            "UPDATE formulas SET used = $2, awaited = 1 WHERE hash = $1", formula.Hash, clock.Now());
        return (await database.RunAsync(Access.Write, use, IfWhole(formula)).ConfigureAwait(false))[1].Count > 0;
    }

    public async Task<byte[]?> GetChunkAsync(string hash, int index)
    {
        var query = new Statement("SELECT bytes, blob FROM formula_chunks WHERE hash = $1 AND place = $2", hash, index);
        return (await blobs.ReadAsync(query).ConfigureAwait(false))?.Bytes;
    }
}
