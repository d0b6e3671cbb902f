using System.Text.RegularExpressions;

namespace SatCluster.Silo.Stores.Postgres;

/// <summary>The two ways to write a connection for <c>psql</c>: a URL, or <c>keyword=value</c> with spaces.</summary>
internal static partial class LibpqSyntax
{
    /// <summary>The settings by libpq's keywords, or null for text that is written in neither way.</summary>
    /// <exception cref="FormatException">It is a broken URL.</exception>
    public static Dictionary<string, string>? Read(string connection)
    {
        connection = connection.Trim();
        IEnumerable<(string, string)>? pairs = Url().Match(connection) is { Success: true } url ? FromUrl(url)
            : Words().Match(connection) is { Success: true } words ? FromWords(words)
            : null;
        if (pairs is null)
            return null;

        Dictionary<string, string> settings = [];
        foreach ((string keyword, string value) in pairs)
        {
            // libpq takes JDBC's ssl=true.
            if ((keyword, value) is ("ssl", "true") or ("requiressl", "1"))
                settings["sslmode"] = "require";
            else if (value != "" && (keyword, value) is not ("requiressl", "0"))
                settings[keyword] = value;
        }

        return settings;
    }

    // System.Uri takes neither a list of hosts nor an empty one.
    [GeneratedRegex(
        @"^postgres(ql)?://((?<user>[^:@/?]*)(:(?<password>[^@/]*))?@)?(?<hosts>[^/?]*)"
        + @"(/(?<dbname>[^?]*))?(\?(?<query>.*))?$")]
    private static partial Regex Url();

    [GeneratedRegex(@"^(\[(?<host>[^\]]+)\]|(?<host>[^:@\[\]]*))(:(?<port>[0-9]*))?$")]
    private static partial Regex Address();

    // A capital or a bare semicolon marks Npgsql's keywords.
    [GeneratedRegex(
        @"^(?>(?<keyword>[a-z_]+)\s*=\s*('(?<value>(\\.|[^'\\])*)'|(?<value>(\\.|[^\s;\\])*))(\s+|$))+$")]
    private static partial Regex Words();

    [GeneratedRegex(@"\\(.)")]
    private static partial Regex Escape();

    private static IEnumerable<(string, string)> FromWords(Match words) => words.Groups["keyword"].Captures
        .Zip(words.Groups["value"].Captures, (keyword, value) => (keyword.Value, Escape().Replace(value.Value, "$1")));

    private static IEnumerable<(string, string)> FromUrl(Match url)
    {
        Match[] addresses = Array.ConvertAll(url.Groups["hosts"].Value.Split(','), text => Address().Match(text));
        string[][] query = Array.ConvertAll(
            url.Groups["query"].Value.Split('&', StringSplitOptions.RemoveEmptyEntries), pair => pair.Split('=', 2));
        if (!addresses.All(address => address.Success) || query.Any(pair => pair.Length < 2))
            throw new FormatException();

        string[][] pairs = [Part("user"), Part("password"), Part("dbname"), List("host"), List("port"), .. query];
        return pairs.Select(pair => (Uri.UnescapeDataString(pair[0]), Uri.UnescapeDataString(pair[1])));

        string[] Part(string name) => [name, url.Groups[name].Value];

        string[] List(string name) => [name, string.Join(',', addresses.Select(address => address.Groups[name].Value))];
    }
}
