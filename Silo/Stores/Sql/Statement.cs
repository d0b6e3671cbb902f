namespace SatCluster.Silo.Stores.Sql;

/// <summary>SQL with the parameters <c>$1</c>, <c>$2</c>, ... Values never become part of its text.</summary>
internal sealed class Statement(string sql, params object?[] arguments)
{
    public string Sql { get; } = sql;

    /// <summary>Each is a long, a double, a string, an array of strings or of bytes, or <see cref="DBNull"/>.</summary>
    public object[] Arguments { get; } = Array.ConvertAll(arguments, Normalise);

    /// <summary>Whether it gives a table of rows, even an empty one.</summary>
    public bool HasResult =>
        Sql.StartsWith("SELECT", StringComparison.Ordinal) || Sql.StartsWith("WITH", StringComparison.Ordinal)
        || Sql.Contains(" RETURNING ", StringComparison.Ordinal);

    private static object Normalise(object? argument) => argument switch
    {
        null => DBNull.Value,
        long or double or byte[] => argument,
        int or Enum => ((IConvertible)argument).ToInt64(null),
        string text => WithoutNul(text),
        IEnumerable<string> texts => texts.Select(WithoutNul).ToArray(),
        _ => throw new ArgumentException($"No column holds a {argument.GetType()}.", nameof(argument)),
    };

    // PostgreSQL refuses NUL in text. No key has one, so a look-up must simply find nothing.
    private static string WithoutNul(string text) => text.Replace('\0', '\uFFFD');
}
