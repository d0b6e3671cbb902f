using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using SatCluster.Remote.Wire;

namespace SatCluster.Silo.Guards;

/// <summary>
/// Fills a <see cref="CertificateFolder"/>. An authority that is there is kept, and so are the silo's names, so a
/// second run renews or adds a name while the copies already handed out stay good.
/// </summary>
internal static class CertificateMaker
{
    public const int AuthorityDays = 3650;

    // Machines' clocks differ.
    private static readonly TimeSpan Backdating = TimeSpan.FromDays(1);

    /// <returns>The names and addresses by which a client may know a silo.</returns>
    public static IReadOnlyList<string> Make(string folder, IEnumerable<string> hosts, TimeSpan lifetime)
    {
        List<string> names = [.. ((string[])["localhost", "127.0.0.1", "::1", Dns.GetHostName()])
            .Where(IsHost)
            .Concat(EarlierNames(folder))
            .Concat(hosts)
            .Distinct(StringComparer.OrdinalIgnoreCase)];
        X509Extension alternativeNames = AlternativeNames(names);

        Directory.CreateDirectory(folder);
        using X509Certificate2 authority = KeptAuthority(folder) ?? NewAuthority(folder);
        Issue(folder, CertificateFolder.SiloName, authority, lifetime, alternativeNames);
        Issue(folder, CertificateFolder.ClientName, authority, lifetime, alternativeNames: null);
        return names;
    }

    public static IEnumerable<string> NamesIn(X509Certificate2 certificate) => certificate.Extensions
        .OfType<X509SubjectAlternativeNameExtension>()
        .SelectMany(names => names.EnumerateDnsNames().Concat(names.EnumerateIPAddresses().Select(ip => $"{ip}")));

    private static bool IsHost(string name) =>
        Uri.CheckHostName(name.StartsWith("*.", StringComparison.Ordinal) ? name[2..] : name)
            != UriHostNameType.Unknown;

    private static List<string> EarlierNames(string folder)
    {
        if (!File.Exists(CertificateFolder.KeyPath(folder, CertificateFolder.SiloName)))
            return [];

        using X509Certificate2 earlier = new CertificateFolder(folder).LoadWithKey(CertificateFolder.SiloName);
        return [.. NamesIn(earlier)];
    }

    private static X509Extension AlternativeNames(List<string> names)
    {
        var builder = new SubjectAlternativeNameBuilder();
        foreach (string name in names)
        {
            if (IPAddress.TryParse(name, out IPAddress? address))
                builder.AddIpAddress(address);
            else if (IsHost(name))
                builder.AddDnsName(name);
            else
                throw new ArgumentException($"'{name}' is neither a host's name nor an IP address");
        }

        return builder.Build();
    }

    private static X509Certificate2? KeptAuthority(string folder)
    {
        const string Name = CertificateFolder.AuthorityName;
        if (File.Exists(CertificateFolder.KeyPath(folder, Name)))
        {
            X509Certificate2 authority = new CertificateFolder(folder).LoadWithKey(Name);
            return authority.NotAfter > DateTime.Now
                ? authority
                : throw new IOException($"the authority in {folder} has expired; start again in an empty folder");
        }

        return File.Exists(CertificateFolder.CertificatePath(folder, Name))
            ? throw new IOException($"{folder} has {Name}.crt but not {Name}.key, which signs new certificates")
            : null;
    }

    private static X509Certificate2 NewAuthority(string folder)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        CertificateRequest request = Request($"authority {RandomNumberGenerator.GetHexString(8)}", key);
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority(0));
        request.CertificateExtensions.Add(new X509KeyUsageExtension(X509KeyUsageFlags.KeyCertSign, critical: true));
        DateTimeOffset now = DateTimeOffset.UtcNow;
        X509Certificate2 authority = request.CreateSelfSigned(now - Backdating, now.AddDays(AuthorityDays));
        Save(folder, CertificateFolder.AuthorityName, authority, key);
        return authority;
    }

    /// <summary>Only a certificate with names may serve.</summary>
    private static void Issue(
        string folder, string name, X509Certificate2 authority, TimeSpan lifetime, X509Extension? alternativeNames)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        CertificateRequest request = Request(name, key);
        OidCollection purposes = [CertificateFolder.Calling];
        if (alternativeNames is not null)
        {
            purposes.Add(CertificateFolder.Serving);
            request.CertificateExtensions.Add(alternativeNames);
        }

        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForEndEntity(critical: true));
        request.CertificateExtensions.Add(new X509KeyUsageExtension(X509KeyUsageFlags.DigitalSignature, true));
        request.CertificateExtensions.Add(new X509EnhancedKeyUsageExtension(purposes, critical: false));
        request.CertificateExtensions.Add(X509AuthorityKeyIdentifierExtension.CreateFromCertificate(
            authority, includeKeyIdentifier: true, includeIssuerAndSerial: false));

        DateTime now = DateTime.Now;
        DateTime start = now - Backdating > authority.NotBefore ? now - Backdating : authority.NotBefore;
        DateTime end = now + lifetime < authority.NotAfter ? now + lifetime : authority.NotAfter;
        using X509Certificate2 certificate = request.Create(authority, start, end, RandomNumberGenerator.GetBytes(16));
        Save(folder, name, certificate, key);
    }

    private static CertificateRequest Request(string name, ECDsa key)
    {
        var request = new CertificateRequest($"CN=SatCluster {name}", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(new X509SubjectKeyIdentifierExtension(request.PublicKey, critical: false));
        return request;
    }

    private static void Save(string folder, string name, X509Certificate2 certificate, ECDsa key)
    {
        // Made anew, because the mode applies only to a new file.
        string keyPath = CertificateFolder.KeyPath(folder, name);
        File.Delete(keyPath);
        var secret = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write };
        if (!OperatingSystem.IsWindows())
            secret.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        using (var file = new FileStream(keyPath, secret))
            file.Write(Encoding.ASCII.GetBytes(key.ExportPkcs8PrivateKeyPem() + "\n"));
        File.WriteAllText(CertificateFolder.CertificatePath(folder, name), certificate.ExportCertificatePem() + "\n");
    }
}
