using SatCluster.Grains.Interfaces.Jobs;

namespace SatCluster.Silo.Stores.Sql;

/// <summary>Formulas, each stored once under its hash, in chunks.</summary>
internal sealed class StoredFormulas(ISqlDatabase database, TimeProvider clock)
{
    public static Statement[] Put(string hash, int index, byte[] chunk, long now) =>
    [
        new("INSERT INTO formulas VALUES ($1, $2, 1) ON CONFLICT (hash) DO UPDATE SET used = $2, awaited = 1", hash, now),
        new("INSERT INTO formula_chunks (hash, place, bytes) VALUES ($1, $2, $3) ON CONFLICT DO NOTHING", hash, index, chunk),
    ];

    /// <summary>Gives a row if the formula is stored in full.</summary>
    public static Statement IfWhole(FormulaKey formula) => new(
        "SELECT 1 WHERE $2 = (SELECT count(*) FROM formula_chunks WHERE hash = $1 AND place BETWEEN 0 AND $2 - 1)",
        formula.Hash, formula.Chunks);

    public Task PutChunkAsync(string hash, int index, byte[] chunk) =>
        database.RunAsync(Access.Write, Put(hash, index, chunk, clock.Now()));

    public async Task<bool> HasAsync(FormulaKey formula)
    {
        var use = new Statement(
            "UPDATE formulas SET used = $2, awaited = 1 WHERE hash = $1", formula.Hash, clock.Now());
        return (await database.RunAsync(Access.Write, use, IfWhole(formula)).ConfigureAwait(false))[1].Count > 0;
    }

    public async Task<byte[]?> GetChunkAsync(string hash, int index)
    {
        var query = new Statement("SELECT bytes FROM formula_chunks WHERE hash = $1 AND place = $2", hash, index);
        return await database.ReadAsync(query).ConfigureAwait(false) is [var row] ? row.Bytes(0) : null;
    }
}
