using System.Net;
using SatCluster.Remote.Wire;
using SatCluster.Silo.Api.Watching;
using SatCluster.Silo.CommandLine;
using SatCluster.Silo.Guards;
using SatCluster.Silo.Hosting;
using SatCluster.Silo.Telemetry;
using SatCluster.Solver.Formulas;

namespace SatCluster.Silo.Serving;

/// <summary>All that <c>serve</c> is told.</summary>
internal sealed record ServeSettings(SiloSettings Silo, IReadOnlyList<HttpAddress> Urls)
{
    public const long DefaultMaxBodyBytes = 1L << 30;
    public const long DefaultMaxBytes = 1L << 32;

    /// <summary>The port by which other silos know this one, if something between them forwards it.</summary>
    public int? AdvertisedPort { get; init; }

    public long MaxBodyBytes { get; init; } = DefaultMaxBodyBytes;

    public ReadOptions Limits { get; init; } = new() { MaxBytes = DefaultMaxBytes };

    /// <summary>Null for a silo that serves no metrics and exports nothing.</summary>
    public Exporters? Exporters { get; init; }

    public Token? Token { get; init; }

    public CertificateFolder? Certificates { get; init; }

    /// <summary>Further names that a request's <c>Host</c> may have.</summary>
    public IReadOnlyList<string> AllowedHosts { get; init; } = [];

    public bool AllowUnauthenticated { get; init; }

    public bool AllowUnencrypted { get; init; }

    public bool Verbose { get; init; }

    /// <summary>The batch that the silo is there for, under <c>batch --dashboard</c>.</summary>
    public LocalRun? LocalRun { get; init; }

    /// <summary>With no token, certificates would guard nothing unless HTTP asked for one too.</summary>
    public bool HttpNeedsCertificate => Certificates is not null && Token is null && !AllowUnauthenticated;

    /// <summary>The first address that other machines can reach, if there is one.</summary>
    public string? Exposure => Urls.FirstOrDefault(url => !url.IsLoopback)?.ToString()
        ?? ((IPAddress?[])[Silo.AdvertisedAddress, Silo.ListenAddress])
            .FirstOrDefault(address => address is not null && !IPAddress.IsLoopback(address))?.ToString();

    /// <exception cref="UsageException">A port would be less guarded than the user has said it may be.</exception>
    public void CheckAccess()
    {
        if (Certificates is null && Urls.FirstOrDefault(url => url.IsEncrypted) is { } encrypted)
            throw new UsageException($"{encrypted} needs --certs DIR, which 'satcluster certs DIR' fills");

        List<string> missing = [];
        if (Token is null && !AllowUnauthenticated)
            missing.Add("a token in SATCLUSTER_TOKEN (or --allow-unauthenticated)");
        if (!AllowUnencrypted && (Certificates is null || Urls.Any(url => !url.IsLoopback && !url.IsEncrypted)))
            missing.Add("TLS, with --certs DIR and https URLs (or --allow-unencrypted)");
        if (Exposure is { } exposure && missing.Count > 0)
            throw new UsageException($"{exposure} is beyond loopback, so serve needs {string.Join(" and ", missing)}");

        if (HttpNeedsCertificate && Urls.FirstOrDefault(url => !url.IsEncrypted) is { } plain)
        {
            throw new UsageException(
                $"{plain} would let in callers without a certificate: use https, set SATCLUSTER_TOKEN, "
                + "or give --allow-unauthenticated");
        }
    }
}
