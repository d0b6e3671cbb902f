using System.Text.Json;

namespace SatCluster.Silo.Rows;

/// <summary>One JSON object a line.</summary>
internal sealed class JsonLinesWriter(Stream output) : IRowWriter
{
    private readonly Utf8JsonWriter _json = new(output, RowJson.Style);

    public void Write(ResultRow row)
    {
        RowJson.Write(_json, row);
        _json.Flush();
        _json.Reset();
        output.WriteByte((byte)'\n');
    }

    public void Dispose() => _json.Dispose();
}
