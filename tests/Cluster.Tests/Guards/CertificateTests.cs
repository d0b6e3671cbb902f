using SatCluster.Remote.Wire;
using SatCluster.Silo.Guards;

namespace SatCluster.Cluster.Tests.Guards;

public sealed class CertificateTests : IDisposable
{
    private static readonly TimeSpan Day = TimeSpan.FromDays(1);

    private readonly Scratch _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_second_run_adds_a_name_and_keeps_the_copies_that_were_handed_out_good()
    {
        CertificateMaker.Make(_folder.Root, ["a.example", "10.0.0.7"], Day);
        var before = new CertificateFolder(_folder.Root);
        using var oldClient = before.Load("client", CertificateFolder.Calling);

        CertificateMaker.Make(_folder.Root, ["*.b.example"], Day);

        using var silo = before.Load("silo", CertificateFolder.Serving);
        Assert.All(
            ["a.example", "10.0.0.7", "x.b.example", "localhost"], name => Assert.True(silo.MatchesHostname(name)));
        Assert.True(new CertificateFolder(_folder.Root).Trusts(oldClient, CertificateFolder.Calling));
        Assert.False(before.Trusts(oldClient, CertificateFolder.Serving));
        if (!OperatingSystem.IsWindows())
            Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(_folder["ca.key"]));
    }

    [Fact]
    public void An_expired_missing_or_damaged_certificate_is_named()
    {
        Assert.Contains("ca.crt is missing", Assert.Throws<IOException>(Load).Message);
        CertificateMaker.Make(_folder.Root, [], TimeSpan.FromMinutes(-1));
        Assert.Contains("expired", Assert.Throws<IOException>(Load).Message);
        _folder.Write("silo.key", "not a key");
        Assert.Contains("silo.crt cannot be loaded", Assert.Throws<IOException>(Load).Message);

        void Load() => new CertificateFolder(_folder.Root).Load("silo", CertificateFolder.Serving);
    }

    [Fact]
    public void A_folder_without_the_authoritys_key_is_left_as_it_is()
    {
        CertificateMaker.Make(_folder.Root, [], Day);
        File.Delete(_folder["ca.key"]);
        string authority = File.ReadAllText(_folder["ca.crt"]);

        IOException refusal = Assert.Throws<IOException>(() => CertificateMaker.Make(_folder.Root, [], Day));

        Assert.Contains("ca.key", refusal.Message);
        Assert.Equal(authority, File.ReadAllText(_folder["ca.crt"]));
    }
}
