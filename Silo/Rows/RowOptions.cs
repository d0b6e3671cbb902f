using System.Security.Cryptography;
using System.Text.Json;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Jobs.Options;

namespace SatCluster.Silo.Rows;

/// <summary>The options of a run, as its rows show them and as their ids depend on them.</summary>
internal sealed class RowOptions
{
    private const int IdBytes = 16;

    private readonly SolveOptions _solving;
    private readonly ReadOptions _reading;
    private readonly string? _cubesFile;
    private byte[]? _identity;

    /// <param name="solving">How the formula is solved.</param>
    /// <param name="reading">How it is read.</param>
    /// <param name="cubesFile">Where its cubes come from, if not from the formula's own file.</param>
    public RowOptions(SolveOptions solving, ReadOptions reading, string? cubesFile = null)
    {
        (_solving, _reading, _cubesFile) = (solving, reading, cubesFile);
        Json = RowJson.ToBytes(json => Write(json, OptionUse.Row));
    }

    public int Seed => _solving.Seed;

    /// <summary>A JSON object in UTF-8.</summary>
    public byte[] Json { get; }

    public string IdOf(byte[] contentHash)
    {
        _identity ??= RowJson.ToBytes(json => Write(json, OptionUse.Id));
        return Convert.ToHexStringLower(SHA256.HashData([.. contentHash, .. _identity]), 0, IdBytes);
    }

    // Stores and journals are keyed by these bytes, so what is not a solving option has its fixed place among those.
    private void Write(Utf8JsonWriter json, OptionUse use)
    {
        json.WriteStartObject();
        foreach (OptionEntry<SolveOptions> entry in OptionTables.Solving.Entries)
        {
            if (entry.Name == "split")
            {
                foreach (OptionEntry<ReadOptions> reading in OptionTables.Reading.Entries)
                    OptionTables.Reading.Write(json, reading, _reading, use);
            }

            if (entry.Name == "verify" && use == OptionUse.Row && _cubesFile is not null)
                json.WriteString("cubes", _cubesFile);
            OptionTables.Solving.Write(json, entry, _solving, use);
        }

        json.WriteEndObject();
    }
}
