using System.Text.RegularExpressions;
using Npgsql;

namespace SatCluster.Silo.Stores.Postgres;

/// <summary>One of the servers that a connection string lists.</summary>
/// <param name="Name">A name, an address, or the folder of a Unix socket.</param>
/// <param name="Port">For a socket, the end of its file's name.</param>
internal sealed partial record PostgresHost(string Name, int Port)
{
    public bool IsSocket => Name is ['/' or '@', ..];

    public static PostgresHost[] AllOf(NpgsqlConnectionStringBuilder settings) => Array.ConvertAll(
        settings.Host!.Split(',', StringSplitOptions.TrimEntries),
        text => WithPort().Match(text) is { Success: true } host
            && int.TryParse(host.Groups["port"].Value, out int port)
            ? new PostgresHost(host.Groups["name"].Value, port)
            : new PostgresHost(text, settings.Port));

    public override string ToString() => Name.Contains(':') ? $"[{Name}]:{Port}" : $"{Name}:{Port}";

    [GeneratedRegex(@"^(\[(?<name>.+)\]|(?<name>[^:]+)):(?<port>[0-9]+)$")]
    private static partial Regex WithPort();
}
