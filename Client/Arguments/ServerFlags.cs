using System.CommandLine;
using SatCluster.Client.Terminal;
using SatCluster.Remote;
using SatCluster.Silo.Api;
using SatCluster.Silo.CommandLine;
using SatCluster.Silo.Serving;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;

namespace SatCluster.Client.Arguments;

/// <summary>The options that name a cluster, and say how to reach it.</summary>
internal sealed class ServerFlags
{
    private readonly Option<string> _server;
    private readonly Option<string> _certs;
    private readonly Option _allowUnencrypted;
    private readonly Option<string> _patience;
    private readonly Option<string>? _priority;
    private readonly Option<string>? _diskQuota;

    /// <param name="command">The command to add them to.</param>
    /// <param name="submits">Whether it solves. If not, its subcommands take the options too.</param>
    public ServerFlags(Command command, bool submits)
    {
        string usual = submits ? "" : $" [default: http://127.0.0.1:{HttpAddress.DefaultPort}]";
        _server = command.Valued(
            "--server", "URL,...", $"A cluster's silos: http(s)://HOST:PORT or orleans://HOST:PORT{usual}");
        _certs = command.Valued("--certs", "DIR", "The cluster's ca.crt, with client.crt and client.key");
        _allowUnencrypted = command.Switch("--allow-unencrypted", "Call another machine with no TLS, token and all");
        _patience = command.Valued("--patience", "S", "How long to go on trying while no silo answers [default: 600]");
        _server.Recursive = _certs.Recursive = _allowUnencrypted.Recursive = _patience.Recursive = !submits;
        if (submits)
        {
            _priority = command.Valued("--priority", "N", "On a cluster, higher runs first [default: 0]");
            _diskQuota = command.Valued("--disk-quota", "MB", "On a cluster, a job that stores more than this pauses");
        }
    }

    /// <summary>Whether there is a server. If not, the options that need one are refused.</summary>
    public bool IsGiven(ParseResult parsed, params ReadOnlySpan<Option> others)
    {
        if (parsed.Has(_server))
            return true;

        foreach (Option? option in (Option?[])[_certs, _allowUnencrypted, _patience, _priority, _diskQuota, .. others])
        {
            if (option is not null && parsed.Has(option))
                throw new UsageException($"{option.Name} needs --server");
        }

        return false;
    }

    public ClusterClient Connect(ParseResult parsed, Action<string> warn)
    {
        var connection = new ClientOptions
        {
            CertificateFolder = parsed.Text(_certs),
            AllowUnencrypted = parsed.Has(_allowUnencrypted),
            Patience = parsed.Duration(_patience),
            Retrying = new RetryNotices(warn).Tell,
        };

        // An Orleans client reads formulas itself, so only the user's own limits hold.
        var unlimited = new ReadOptions { MaxVariables = ReadOptions.VariableCeiling, MaxBytes = long.MaxValue };
        return new ClusterClient(
            parsed.Text(_server) ?? $"http://127.0.0.1:{HttpAddress.DefaultPort}",
            connection,
            orleans: address => new GatewayApi(new OrleansConnection(address, connection), unlimited));
    }

    /// <summary>A job whose workers are left to the cluster unless given: this machine's cores say nothing.</summary>
    public JobOptions JobFrom(ParseResult parsed, SolveOptions solving, ReadOptions reading, bool proof) =>
        JobFrom(parsed, solving, reading, proof, parsed.GetResult("--workers") is not null || solving.Deterministic);

    /// <summary>A job with just as many workers as <paramref name="solving"/> has.</summary>
    public JobOptions ExactJobFrom(ParseResult parsed, SolveOptions solving, ReadOptions reading, bool proof) =>
        JobFrom(parsed, solving, reading, proof, withWorkers: true);

    private JobOptions JobFrom(
        ParseResult parsed, SolveOptions solving, ReadOptions reading, bool proof, bool withWorkers)
    {
        JobOptions options = JobTerms.ToOptions(solving, reading, withWorkers) with
        {
            Proof = proof,
            Priority = _priority is null ? 0 : (int)(parsed.Integer(_priority, int.MinValue, int.MaxValue) ?? 0),
            DiskQuotaMegabytes = _diskQuota is null ? null : (int?)parsed.Integer(_diskQuota, 1, int.MaxValue),
        };

        // What every cluster would refuse is refused before anything is sent.
        _ = JobTerms.From(options, reading);
        return options;
    }
}
