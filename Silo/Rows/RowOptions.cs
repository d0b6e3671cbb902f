using System.Security.Cryptography;
using System.Text.Json;
using SatCluster.Solver.Engines;
using SatCluster.Solver.Engines.Branching;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Jobs.Options;

namespace SatCluster.Silo.Rows;

/// <summary>The options of a run, as its rows show them and as their ids depend on them.</summary>
internal sealed class RowOptions
{
    private const int IdBytes = 16;

    private readonly byte[] _identity;

    /// <param name="solving">How the formula is solved.</param>
    /// <param name="reading">How it is read.</param>
    /// <param name="cubesFile">Where its cubes come from, if not from the formula's own file.</param>
    public RowOptions(SolveOptions solving, ReadOptions reading, string? cubesFile = null)
    {
        Seed = solving.Seed;
        Json = RowJson.ToBytes(json =>
        {
            json.WriteStartObject();
            WriteSolving(json, solving, reading);
            RowJson.WriteNumberOrNull(json, "timeout", solving.Timeout?.TotalSeconds);
            RowJson.WriteNumberOrNull(json, "memory", solving.MemoryLimit >> 20);
            WriteIfSet(json, "max_ticks", solving.MaxTicks);
            if (cubesFile is not null)
                json.WriteString("cubes", cubesFile);
            json.WriteBoolean("verify", solving.Verify);
            json.WriteEndObject();
        });

        // Limits decide whether an answer comes, not which, so a run with more time keeps the answers it has.
        _identity = RowJson.ToBytes(json =>
        {
            json.WriteStartObject();
            WriteSolving(json, solving, reading);
            json.WriteNumber("seed", solving.Seed);
            json.WriteEndObject();
        });
    }

    public int Seed { get; }

    /// <summary>A JSON object in UTF-8.</summary>
    public byte[] Json { get; }

    public string IdOf(byte[] contentHash) =>
        Convert.ToHexStringLower(SHA256.HashData([.. contentHash, .. _identity]), 0, IdBytes);

    // Stores are keyed by these bytes: write a new option only when it is not at its default.
    private static void WriteSolving(Utf8JsonWriter json, SolveOptions solving, ReadOptions reading)
    {
        json.WriteNumber("workers", solving.Workers);
        json.WriteString("strategy", KebabCase.Of(solving.Strategy));
        json.WriteString("engine", KebabCase.Of(solving.Engine));
        if (solving.Engine == Engine.SolveRemLit)
            json.WriteNumber("purl", solving.PurlLevel);
        json.WriteBoolean("preprocess", solving.Preprocess);
        if (solving.Techniques != Techniques.All)
        {
            json.WriteStartArray("without");
            foreach (Techniques technique in EachTechnique.In(~solving.Techniques))
                json.WriteStringValue(KebabCase.Of(technique));
            json.WriteEndArray();
        }

        if (solving.Assumptions.Count > 0)
            RowJson.WriteLiterals(json, "assume", solving.Assumptions);
        if (reading.Relaxed)
            json.WriteBoolean("relaxed", true);
        if (reading.Strict)
            json.WriteBoolean("strict", true);
        WriteSplitting(json, solving);
    }

    private static void WriteSplitting(Utf8JsonWriter json, SolveOptions solving)
    {
        if (solving.Split != SplitHeuristics.Lookahead)
            json.WriteString("split", solving.Split);
        if (solving.SplitVariables.Count > 0)
            RowJson.WriteLiterals(json, "split_variables", solving.SplitVariables);
        WriteIfSet(json, "cube_ticks", solving.CubeTicks);
        if (solving.CubesOnly)
            json.WriteBoolean("cubes_only", true);
        if (solving.External is not null)
            json.WriteString("external", solving.External);
        if (!solving.Deterministic)
            return;

        json.WriteBoolean("deterministic", true);
        json.WriteNumber("latency", solving.Latency);
        WriteIfSet(json, "faults", solving.FaultSeed);
    }

    private static void WriteIfSet(Utf8JsonWriter json, string name, long? number)
    {
        if (number is { } value)
            json.WriteNumber(name, value);
    }
}
