using System.CommandLine;
using SatCluster.Client.Terminal;
using SatCluster.Silo.CommandLine;
using SatCluster.Silo.Guards;

namespace SatCluster.Client.Commands;

internal sealed class CertsCommand : Command
{
    private const int DefaultDays = 825;

    private readonly Argument<string> _folder = new("DIR") { Description = "Where to put them" };
    private readonly Option<string> _hosts;
    private readonly Option<string> _days;

    public CertsCommand()
        : base("certs", "Make the certificates of a cluster and its clients; run again, it renews them")
    {
        Arguments.Add(_folder);
        _hosts = this.Valued("--hosts", "NAME,...", "Names and addresses at which clients call the silos");
        _days = this.Valued("--days", "N", $"How long they are valid [default: {DefaultDays}]");
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        string folder = parsed.GetRequiredValue(_folder);
        string[] hosts = parsed.Text(_hosts)?.Split([',', ' '], StringSplitOptions.RemoveEmptyEntries) ?? [];
        long days = parsed.Integer(_days, 1, CertificateMaker.AuthorityDays) ?? DefaultDays;
        IReadOnlyList<string> names = CertificateMaker.Make(folder, hosts, TimeSpan.FromDays(days));
        StandardOutput.WriteLine(
            $"""
            ca.crt silo.crt silo.key      for each silo, known as {string.Join(", ", names)}
            ca.crt client.crt client.key  for each client
            ca.key                        signs new certificates; keep it to yourself
            """);
        return ExitCodes.Success;
    }
}
