using System.Text.Encodings.Web;
using System.Text.Json;

namespace SatCluster.Silo.Rows;

/// <summary>A row's JSON form, written without reflection because start-up time matters.</summary>
internal static class RowJson
{
    private const int FlushThreshold = 64 * 1024;

    /// <summary>Leaves letters and quotes readable: this JSON is never embedded in HTML.</summary>
    public static JsonWriterOptions Style => new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static void Write(Utf8JsonWriter json, ResultRow row)
    {
        json.WriteStartObject();
        json.WriteString("file"u8, row.File);
        json.WriteString("status"u8, row.StatusName);
        json.WriteNumber("seconds"u8, Math.Round(row.Seconds, 6));
        json.WriteString("method"u8, row.Method);
        json.WriteNumber("cubes"u8, row.Cubes);
        WriteNumberOrNull(json, "closed_share", row.ClosedShare);
        WriteNumberOrNull(json, "seconds_left", row.SecondsLeft);
        json.WriteNumber("ticks"u8, row.Ticks);
        if (row.Makespan is { } makespan)
            json.WriteNumber("makespan"u8, makespan);
        json.WriteString("error"u8, row.Error);
        json.WriteString("reason"u8, row.Reason);
        json.WriteString("id"u8, row.Id);
        json.WritePropertyName("options"u8);
        json.WriteRawValue(row.Options, skipInputValidation: true);
        json.WriteNumber("seed"u8, row.Seed);
        json.WriteString("version"u8, row.Version);
        json.WriteBoolean("reused"u8, row.Reused);
        json.WriteString("proof"u8, row.Proof);
        if (row.Count is not null)
            json.WriteString("count"u8, row.Count);
        if (row.Warning is not null)
            json.WriteString("warning"u8, row.Warning);
        if (row.Rules is { } rules)
        {
            json.WritePropertyName("rules"u8);
            json.WriteRawValue(rules);
        }

        if (row.FailedAssumptions is { } failed)
            WriteLiterals(json, "failed_assumptions", failed);
        if (row.Model is { } model)
            WriteLiterals(json, "model", model);
        json.WriteEndObject();
    }

    public static void WriteLiterals(Utf8JsonWriter json, string name, IEnumerable<int> literals)
    {
        json.WriteStartArray(name);
        foreach (int literal in literals)
        {
            json.WriteNumberValue(literal);
            if (json.BytesPending > FlushThreshold)
                json.Flush();
        }

        json.WriteEndArray();
    }

    public static void WriteNumberOrNull(Utf8JsonWriter json, string name, double? number)
    {
        if (number is { } value)
            json.WriteNumber(name, value);
        else
            json.WriteNull(name);
    }

    public static byte[] ToBytes(Action<Utf8JsonWriter> write)
    {
        using var bytes = new MemoryStream();
        using (var json = new Utf8JsonWriter(bytes, Style))
            write(json);
        return bytes.ToArray();
    }
}
