using System.CommandLine;
using System.Net;
using SatCluster.Silo.CommandLine;
using SatCluster.Silo.Hosting;
using SatCluster.Silo.Telemetry;

namespace SatCluster.Silo.Serving;

internal sealed class ServeCommand : Command
{
    private readonly ServeFlags _flags;

    public ServeCommand()
        : base("serve", "Run a silo with the HTTP API and dashboard: alone on SQLite, or as one of many on PostgreSQL")
    {
        _flags = new ServeFlags(this);
        SetAction(Run);
    }

    private static async Task ServeAsync(ServeSettings settings, CancellationToken stop)
    {
        using var exporters = new Exporters();
        await using Server server = await Server.StartAsync(settings with { Exporters = exporters }, stop);
        Announce(server, settings);
        await Task.Delay(Timeout.Infinite, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        Messages.Note("satcluster: draining");
    }

    private static void Announce(Server server, ServeSettings settings)
    {
        SiloSettings silo = settings.Silo;
        string store = silo.Postgres is null ? $"SQLite in {Path.GetFullPath(silo.DataFolder!)}" : "PostgreSQL";
        Messages.Note($"satcluster: serving {string.Join(' ', server.Urls)} with {silo.Workers} workers, on {store}");
        if (settings.Exposure is null)
            return;

        if (settings.Token is null)
            Messages.Warning("there is no token: whoever reaches this silo can read, submit and cancel jobs");
        if (settings.Certificates is null || settings.Urls.Any(url => !url.IsLoopback && !url.IsEncrypted))
            Messages.Warning("there is no TLS: whoever sees the traffic can read the token and the formulas");
        if (silo.Postgres is not null && IPAddress.IsLoopback(silo.AdvertisedAddress))
            Messages.Warning("silos on other machines cannot reach this one without --advertise ADDRESS");
    }

    private int Run(ParseResult parsed)
    {
        using var signal = new StopSignal();
        ServeSettings settings = _flags.From(parsed);
        try
        {
            ServeAsync(settings, signal.Token).GetAwaiter().GetResult();
        }
        catch (OperationCanceledException) when (signal.Token.IsCancellationRequested)
        {
            Messages.Note("satcluster: stopped before it was ready");
        }

        return 0;
    }
}
