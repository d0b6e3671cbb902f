using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace SatCluster.Remote.Wire;

/// <summary>
/// A folder of PEM files: a cluster's own authority, and the certificates that it signed. A silo's is good for serving
/// and for calling, a client's for calling only. No other authority is trusted.
/// </summary>
internal sealed class CertificateFolder
{
    public const string AuthorityName = "ca";
    public const string SiloName = "silo";
    public const string ClientName = "client";

    private readonly string _folder;

    /// <exception cref="IOException">The authority's certificate cannot be read.</exception>
    public CertificateFolder(string folder)
    {
        _folder = folder;
        string path = CertificatePath(folder, AuthorityName);
        Authority = Loading(path, () => X509Certificate2.CreateFromPem(File.ReadAllText(path)));
    }

    public static Oid Serving { get; } = new("1.3.6.1.5.5.7.3.1");

    public static Oid Calling { get; } = new("1.3.6.1.5.5.7.3.2");

    public X509Certificate2 Authority { get; }

    public static string CertificatePath(string folder, string name) => Path.Join(folder, name + ".crt");

    public static string KeyPath(string folder, string name) => Path.Join(folder, name + ".key");

    public bool Has(string name) => File.Exists(KeyPath(_folder, name));

    /// <summary>A certificate with its key, which the authority vouches for today.</summary>
    /// <exception cref="IOException">There is no such certificate.</exception>
    public X509Certificate2 Load(string name, Oid purpose)
    {
        X509Certificate2 certificate = LoadWithKey(name);
        return FaultOf(certificate, purpose) is { } fault
            ? throw new IOException($"{CertificatePath(_folder, name)} cannot be used: {fault}")
            : certificate;
    }

    public X509Certificate2 LoadWithKey(string name) => Loading(CertificatePath(_folder, name), () =>
    {
        var pair = X509Certificate2.CreateFromPemFile(CertificatePath(_folder, name), KeyPath(_folder, name));
        if (!OperatingSystem.IsWindows())
            return pair;

        // TLS on Windows cannot use a key that lives only in memory.
        using (pair)
            return X509CertificateLoader.LoadPkcs12(pair.Export(X509ContentType.Pkcs12), password: null);
    });

    public bool Trusts(X509Certificate2 certificate, Oid purpose) => FaultOf(certificate, purpose) is null;

    /// <summary>It never fetches anything that a caller's certificate points to.</summary>
    public X509ChainPolicy PolicyFor(Oid purpose) => new()
    {
        TrustMode = X509ChainTrustMode.CustomRootTrust,
        CustomTrustStore = { Authority },
        ApplicationPolicy = { purpose },
        RevocationMode = X509RevocationMode.NoCheck,
        DisableCertificateDownloads = true,
    };

    private static X509Certificate2 Loading(string path, Func<X509Certificate2> load)
    {
        try
        {
            return load();
        }
        catch (Exception exception) when (exception is FileNotFoundException or DirectoryNotFoundException)
        {
            string missing = (exception as FileNotFoundException)?.FileName ?? path;
            throw new IOException($"{missing} is missing; 'satcluster certs DIR' makes the certificates", exception);
        }
        catch (Exception exception)
            when (exception is CryptographicException or ArgumentException or UnauthorizedAccessException)
        {
            throw new IOException($"{path} cannot be loaded: {exception.Message}", exception);
        }
    }

    private string? FaultOf(X509Certificate2 certificate, Oid purpose)
    {
        using var chain = new X509Chain { ChainPolicy = PolicyFor(purpose) };
        if (chain.Build(certificate))
            return null;

        return chain.ChainStatus.FirstOrDefault().Status switch
        {
            X509ChainStatusFlags.NotTimeValid => "it has expired or is not valid yet; 'satcluster certs' renews it",
            X509ChainStatusFlags.NotValidForUsage => "it was made for another purpose",
            _ => $"{AuthorityName}.crt did not sign it",
        };
    }
}
