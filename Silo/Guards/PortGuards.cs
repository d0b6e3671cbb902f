using System.IO.Pipelines;
using System.Net;
using System.Net.Security;
using System.Security.Authentication;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Microsoft.AspNetCore.Connections;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Orleans.Configuration;
using Orleans.Connections.Security;
using SatCluster.Grains.Gateway;
using SatCluster.Grains.Storage;
using SatCluster.Remote.Wire;

namespace SatCluster.Silo.Guards;

/// <summary>
/// Guards Orleans' connections with mutual TLS and then the token, each if there is one. Silos are known by addresses
/// that change, so a certificate is judged by its authority and purpose, not by a name.
/// </summary>
internal static partial class PortGuards
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    // Marks a connection whose handshake came to an end, for or against.
    private static readonly object VerdictKey = new();

    private delegate Task Handshake(IDuplexPipe pipe, CancellationToken limit);

    private delegate void Refused(EndPoint? peer, string reason);

    /// <summary>Between silos, it also admits only those of this <paramref name="version"/>.</summary>
    public static ISiloBuilder GuardPorts(
        this ISiloBuilder silo, Token? token, CertificateFolder? certificates, string version)
    {
        X509Certificate2? own = certificates?.Load(CertificateFolder.SiloName, CertificateFolder.Serving);
        return silo.Configure<SiloConnectionOptions>(options =>
        {
            // A client's certificate and a user's token open the gateway, but cannot pose as a silo's.
            options.ConfigureGatewayInboundConnection(port => Inbound(
                port,
                CertificateFolder.Calling,
                (pipe, limit) => TokenHandshake.AcceptAsync(pipe, token, () => UsersAsync(port), limit)));
            options.ConfigureSiloInboundConnection(
                port => Inbound(port, CertificateFolder.Serving, ThenVersion(Accept)));
            options.ConfigureSiloOutboundConnection(port => GuardOutbound(
                port,
                certificates is null ? null : Tls(certificates, own!, CertificateFolder.Serving),
                ThenVersion((pipe, limit) => TokenHandshake.ConnectAsync(pipe, token, mayBeOpen: false, limit)),
                Logging(port)));
        });

        Task Accept(IDuplexPipe pipe, CancellationToken limit) =>
            TokenHandshake.AcceptAsync(pipe, token, users: null, limit);

        Handshake ThenVersion(Handshake first) => async (pipe, limit) =>
        {
            await first(pipe, limit);
            await VersionHandshake.ExchangeAsync(pipe, version, limit);
        };

        void Inbound(IConnectionBuilder port, Oid purpose, Handshake handshake)
        {
            if (certificates is not null)
                port.UseServerTls(Tls(certificates, own!, purpose));
            UseHandshake(port, handshake, Logging(port));
        }
    }

    /// <param name="client">The client to set up.</param>
    /// <param name="token">The client's token.</param>
    /// <param name="certificates">The authority and the client's certificate.</param>
    /// <param name="refused">Told why a gateway took the connection but not the caller.</param>
    public static IClientBuilder PassGuards(
        this IClientBuilder client, Token? token, CertificateFolder? certificates, Action<string> refused)
    {
        X509Certificate2? own = certificates?.Load(CertificateFolder.ClientName, CertificateFolder.Calling);
        return client.Configure<ClientConnectionOptions>(options => options.ConfigureConnection(port => GuardOutbound(
            port,
            certificates is null ? null : Tls(certificates, own!, CertificateFolder.Serving),
            (pipe, limit) => TokenHandshake.ConnectAsync(pipe, token, mayBeOpen: true, limit),
            (_, reason) => refused(reason))));
    }

    /// <summary>The likely reasons why a connection ended before the handshake did.</summary>
    public static string ExplainSilence(bool usesTls) => usesTls
        ? "TLS failed; it may have other certificates or none, or be another kind of port"
        : "it hung up or is silent; it may need --certs, or be another kind of port";

    private static async Task<IEnumerable<Token>> UsersAsync(IConnectionBuilder port) =>
        (await port.ApplicationServices.GetRequiredService<Doorkeeper>().TokenHashesAsync())
            .Select(hash => new Token(hash));

    /// <summary>Orleans says only that a connection failed, so this finds the reason.</summary>
    private static void GuardOutbound(IConnectionBuilder port, TlsOptions? tls, Handshake handshake, Refused refused)
    {
        port.Use(next => async connection =>
        {
            await next(connection);
            if (!connection.Items.ContainsKey(VerdictKey))
                refused(connection.RemoteEndPoint, ExplainSilence(usesTls: tls is not null));
        });
        if (tls is not null)
            port.UseClientTls(tls);
        UseHandshake(port, handshake, refused);
    }

    private static TlsOptions Tls(CertificateFolder certificates, X509Certificate2 own, Oid purpose) => new()
    {
        LocalCertificate = own,
        ClientCertificateMode = RemoteCertificateMode.RequireCertificate,
        RemoteCertificateMode = RemoteCertificateMode.RequireCertificate,
        RemoteCertificateValidation = (certificate, _, _) => certificates.Trusts(certificate, purpose),
        HandshakeTimeout = Patience,
        OnAuthenticateAsServer = (_, tls) =>
            ((SslServerAuthenticationOptions)tls.SslServerAuthenticationOptions).CertificateChainPolicy =
                certificates.PolicyFor(purpose),
        OnAuthenticateAsClient = (_, tls) =>
        {
            tls.TargetHost = "satcluster";
            ((SslClientAuthenticationOptions)tls.SslClientAuthenticationOptions).CertificateChainPolicy =
                certificates.PolicyFor(purpose);
        },
    };

    private static void UseHandshake(IConnectionBuilder port, Handshake handshake, Refused refused) =>
        port.Use(next => async connection =>
        {
            try
            {
                using var limit = new CancellationTokenSource(Patience);
                await handshake(connection.Transport, limit.Token);
            }
            catch (AuthenticationException refusal)
            {
                connection.Items[VerdictKey] = false;
                refused(connection.RemoteEndPoint, refusal.Message);
                return;
            }
            catch (Exception exception) when (exception is IOException or OperationCanceledException
                or StoreUnavailableException)
            {
                return;
            }

            connection.Items[VerdictKey] = true;
            await next(connection);
        });

    private static Refused Logging(IConnectionBuilder port)
    {
        ILogger log = port.ApplicationServices.GetRequiredService<ILoggerFactory>().CreateLogger(typeof(PortGuards));
        return (peer, reason) => LogRefusal(log, peer, reason);
    }

    [LoggerMessage(LogLevel.Warning, "No connection with {Peer}: {Reason}")]
    private static partial void LogRefusal(ILogger log, EndPoint? peer, string reason);
}
