using System.CommandLine;
using System.Globalization;
using System.Net;
using System.Net.Sockets;
using SatCluster.Remote;
using SatCluster.Remote.Wire;
using SatCluster.Silo.CommandLine;
using SatCluster.Silo.Guards;
using SatCluster.Silo.Hosting;
using SatCluster.Silo.Stores;
using SatCluster.Solver.External;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;

namespace SatCluster.Silo.Serving;

/// <summary>The options of <c>serve</c>.</summary>
internal sealed class ServeFlags(Command command)
{
    private const string PostgresVariable = "SATCLUSTER_POSTGRES";

    private readonly Option<string> _data =
        command.Valued("--data", "DIR", "The SQLite store of a silo that runs alone [default: satcluster-data]");
    private readonly Option<string> _postgres =
        command.Valued("--postgres", "CONNECTION", $"Join the cluster in this database; also {PostgresVariable}");
    private readonly Option<string> _blobs = command.Valued(
        "--blobs", "DIR|s3://BUCKET/PREFIX", "Keep formulas, checkpoints and proofs there [default: in the database]");
    private readonly Option<string> _diskQuota =
        command.Valued("--disk-quota", "MB", "Pause a job that has stored more [default: no quota]");
    private readonly Option<string> _storeLimit =
        command.Valued("--store-limit", "MB", "Count the store as full when all jobs have so much [default: its disk]");
    private readonly Option<string> _workers =
        command.Valued("--workers", "N", "Solving threads [default: the cores that the process may use]");
    private readonly Option<string> _memory =
        command.Valued("--memory", "MB", "Memory for all jobs on this silo [default: 80% of the process's]");
    private readonly Option<string> _urls =
        command.Valued("--urls", "URL,...", "Where the HTTP API listens [default: http://127.0.0.1:8080]");
    private readonly Option<string> _siloPort =
        command.Valued("--silo-port", "N", "The port for other silos [default: 11111]");
    private readonly Option<string> _gatewayPort =
        command.Valued("--gateway-port", "N", "The port for Orleans clients; 0 opens none [default: 30000]");
    private readonly Option<string> _advertise =
        command.Valued("--advertise", "HOST[:PORT]", "Where other silos reach this one [default: 127.0.0.1]");
    private readonly Option<string> _listen =
        command.Valued("--listen", "ADDRESS", "Where the silo and gateway ports listen, if not where advertised");
    private readonly Option<string> _certs =
        command.Valued("--certs", "DIR", "Use TLS, with the certificates that 'satcluster certs' made");
    private readonly Option<string> _allowHost =
        command.Valued("--allow-host", "NAME,...", "Further names by which HTTP callers may know this silo");
    private readonly Option _allowUnauthenticated =
        command.Switch("--allow-unauthenticated", "Let anyone on the network read and change jobs, with no token");
    private readonly Option _allowUnencrypted =
        command.Switch("--allow-unencrypted", "Let anyone on the network read the token and the traffic, with no TLS");
    private readonly Option<string> _retention =
        command.Valued("--retention", "TIME", "Keep ended jobs this long: 90s, 12h, 30d [default: forever]");
    private readonly Option<string> _queueLimit =
        command.Valued("--queue-limit", "N", "Answer 429 while N jobs are queued [default: 1000000]");
    private readonly Option<string> _maxBodyBytes =
        command.Valued("--max-body-bytes", "N", "Refuse a request of more than N bytes [default: 1073741824]");
    private readonly Option<string> _maxBytes =
        command.Valued("--max-bytes", "N", "Refuse a formula of more than N bytes, decompressed [default: 4294967296]");
    private readonly Option<string> _maxVariables =
        command.Valued("--max-variables", "N", "Refuse a variable above N [default: 268435456]");
    private readonly Option<string> _plugins = command.Valued(
        "--plugins", "FILE", $"The external solvers and heuristics that jobs may name; also {Plugins.Variable}");
    private readonly Option _verbose = command.Switch("--verbose", "Log what Orleans and the web server do, too");

    /// <summary>Settings whose access is as safe as the user has allowed, and whose ports were free just now.</summary>
    public ServeSettings From(ParseResult parsed)
    {
        (IPAddress advertised, int? advertisedPort) = Advertised(parsed.Text(_advertise));
        string scheme = parsed.Has(_certs) ? "https" : "http";
        string urls = parsed.Text(_urls) ?? $"{scheme}://127.0.0.1:{HttpAddress.DefaultPort}";
        var settings = new ServeSettings(
            SiloFrom(parsed, advertised), [.. Split(urls).DefaultIfEmpty(urls).Select(HttpAddress.Parse)])
        {
            AdvertisedPort = advertisedPort,
            MaxBodyBytes = parsed.Integer(_maxBodyBytes, 1, long.MaxValue) ?? ServeSettings.DefaultMaxBodyBytes,
            Limits = new ReadOptions
            {
                MaxBytes = parsed.Integer(_maxBytes, 1, long.MaxValue) ?? ServeSettings.DefaultMaxBytes,
                MaxVariables = (int?)parsed.Integer(_maxVariables, 0, ReadOptions.VariableCeiling)
                    ?? ReadOptions.Default.MaxVariables,
            },
            Token = Token.From(new ClientOptions()),
            Certificates = parsed.Text(_certs) is { } folder ? new CertificateFolder(folder) : null,
            AllowedHosts = Split(parsed.Text(_allowHost) ?? ""),
            AllowUnauthenticated = parsed.Has(_allowUnauthenticated),
            AllowUnencrypted = parsed.Has(_allowUnencrypted),
            Verbose = parsed.Has(_verbose),
        };
        settings.CheckAccess();
        Plugins.LoadDefault();
        if (parsed.Text(_plugins) is { } plugins)
            Plugins.Load(plugins);
        return settings with { Silo = WithPorts(parsed, settings) };
    }

    private static string[] Split(string list) => list.Split([',', ';', ' '], StringSplitOptions.RemoveEmptyEntries);

    private static IPAddress Resolve(Option option, string host)
    {
        try
        {
            return IPAddress.TryParse(host, out IPAddress? address)
                ? address
                : Dns.GetHostAddresses(host).OrderBy(found => found.AddressFamily).First();
        }
        catch (Exception failure) when (failure is SocketException or ArgumentException or InvalidOperationException)
        {
            throw new UsageException($"{option.Name} takes an IP address or a name that has one, not '{host}'");
        }
    }

    private SiloSettings SiloFrom(ParseResult parsed, IPAddress advertised)
    {
        var usual = new SiloSettings();
        string? postgres = parsed.Text(_postgres) ?? Environment.GetEnvironmentVariable(PostgresVariable);
        if (!string.IsNullOrEmpty(postgres) && parsed.Has(_data))
            Messages.Warning("--data is not used: PostgreSQL holds everything");

        return usual with
        {
            Postgres = string.IsNullOrEmpty(postgres) ? null : postgres,
            DataFolder = parsed.Folder(_data) ?? usual.DataFolder,
            Store = new StoreOptions { Blobs = parsed.Folder(_blobs), Limit = parsed.Bytes(_storeLimit) },
            DiskQuota = parsed.Bytes(_diskQuota),
            Workers = (int?)parsed.Integer(_workers, 0, SolveOptions.MaxWorkers) ?? usual.Workers,
            Memory = parsed.Bytes(_memory) ?? usual.Memory,
            AdvertisedAddress = advertised,
            ListenAddress = parsed.Text(_listen) is { } listen ? Resolve(_listen, listen) : null,
            Retention = Retention(parsed.Text(_retention)),
            QueueLimit = parsed.Integer(_queueLimit, 1, long.MaxValue) ?? usual.QueueLimit,
        };
    }

    private SiloSettings WithPorts(ParseResult parsed, ServeSettings settings)
    {
        using var ports = new Ports();
        foreach (HttpAddress url in settings.Urls)
            ports.Take(_urls.Name, url.Address ?? (url.IsLoopback ? IPAddress.Loopback : IPAddress.Any), url.Port);

        SiloSettings silo = settings.Silo;
        IPAddress address = silo.ListenAddress ?? silo.AdvertisedAddress;
        int? siloPort = (int?)parsed.Integer(_siloPort, 0, IPEndPoint.MaxPort);
        int? gatewayPort = (int?)parsed.Integer(_gatewayPort, 0, IPEndPoint.MaxPort);
        return silo with
        {
            SiloPort = Take(_siloPort, siloPort, silo.SiloPort),
            GatewayPort = gatewayPort == 0 ? 0 : Take(_gatewayPort, gatewayPort, silo.GatewayPort),
        };

        int Take(Option option, int? chosen, int usual) => chosen is { } port
            ? ports.Take(option.Name, address, port)
            : ports.TakeUsual(option.Name, address, usual);
    }

    private (IPAddress, int?) Advertised(string? text)
    {
        if (text is null)
            return (IPAddress.Loopback, null);

        // A bare IPv6 address has colons of its own.
        (string host, int port) =
            Uri.TryCreate($"silo://{text}", UriKind.Absolute, out Uri? url) ? (url.Host, url.Port) : (text, -1);
        IPAddress address = Resolve(_advertise, host);
        return address.Equals(IPAddress.Any) || address.Equals(IPAddress.IPv6Any)
            ? throw new UsageException($"--advertise takes an address that others can call; {text} is for --listen")
            : (address, port > 0 ? port : null);
    }

    private static TimeSpan? Retention(string? text)
    {
        if (text is null or "forever")
            return null;

        int unit = text[^1] switch { 's' => 1, 'm' => 60, 'h' => 3600, 'd' => 86_400, _ => 0 };
        return double.TryParse(text[..^1], NumberStyles.Float, CultureInfo.InvariantCulture, out double count)
            && count * unit is >= 1 and <= int.MaxValue
            ? TimeSpan.FromSeconds(count * unit)
            : throw new UsageException($"--retention takes forever or a time such as 90s, 12h or 30d, not '{text}'");
    }
}
