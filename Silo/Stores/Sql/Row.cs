using System.Data.Common;

namespace SatCluster.Silo.Stores.Sql;

/// <summary>One row of a result, which outlives its connection.</summary>
internal readonly struct Row
{
    private readonly object[] _values;

    public Row(DbDataReader reader)
    {
        _values = new object[reader.FieldCount];
        reader.GetValues(_values);
    }

    public bool IsNull(int column) => _values[column] is DBNull;

    public long Long(int column) => (long)_values[column];

    public int Int(int column) => checked((int)Long(column));

    public double Double(int column) => (double)_values[column];

    public string Text(int column) => (string)_values[column];

    public string? TextOrNull(int column) => _values[column] as string;

    public byte[] Bytes(int column) => (byte[])_values[column];

    public DateTimeOffset Time(int column) => DateTimeOffset.FromUnixTimeMilliseconds(Long(column));
}
