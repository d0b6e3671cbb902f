using Npgsql;
using SatCluster.Remote;
using SatCluster.Support;
using SatCluster.Support.Minio;
using SatCluster.Support.Postgres;

namespace SatCluster.Faults.Rig;

/// <summary>Three machines, the network between them and their stores, all on loopback.</summary>
internal sealed class TestCluster : IDisposable
{
    private readonly RunOptions _options;
    private readonly string _connection;
    private volatile Machine? _isolated;

    public TestCluster(PostgresServer database, RunOptions options, Journal journal)
    {
        (Database, _options) = (database, options);
        _connection = database.CreateDatabase();
        Disk = options.Faults.Contains(Fault.FullDisk) ? new SmallDisk() : null;
        Blobs = options.UsesBlobs ? new MinioServer(Disk) : null;
        Machines = [.. Enumerable.Range(1, 3).Select(number => new Machine($"silo{number}", journal, LinkTo))];
        Client = new ClusterClient(
            string.Join(',', Machines.Select(machine => machine.Url)),
            new ClientOptions { Token = null, Patience = TimeSpan.FromMinutes(5) });
    }

    public PostgresServer Database { get; }

    public MinioServer? Blobs { get; }

    /// <summary>That of the blobs.</summary>
    public SmallDisk? Disk { get; }

    public IReadOnlyList<Machine> Machines { get; }

    /// <summary>As a user has it: it tries again, and fails over between the silos.</summary>
    public ClusterClient Client { get; }

    public Machine[] On => [.. Machines.Where(machine => machine.IsOn)];

    /// <summary>The machine that no other reaches. It still reaches the database, and clients reach it.</summary>
    public Machine? Isolated
    {
        get => _isolated;
        set => _isolated = value;
    }

    /// <summary>Starts a silo on a machine that has none.</summary>
    public void StartSilo() =>
        Machines.First(machine => !machine.IsOn).Start(_options.Executable, _connection, Blobs, _options.Verbose);

    /// <summary>Waits until each running silo sees all the running silos, and no other.</summary>
    public Task SettleAsync(CancellationToken stop) => Waiting.UntilAsync(
        $"{string.Join(", ", On.Select(machine => machine.Name))} are one cluster",
        async () =>
        {
            Machine[] running = On;
            foreach (Machine machine in running)
            {
                machine.RequireAlive();
                IReadOnlyList<SiloInfo> seen = await SilosSeenByAsync(machine);
                if (seen.Count != running.Length || !running.All(other => seen.Any(other.Is)))
                    return false;
            }

            return true;
        },
        stop);

    /// <summary>The machines on which the job has a thread.</summary>
    public async Task<Machine[]> HostsOfAsync(string job)
    {
        IReadOnlyList<SiloInfo> silos = await SilosSeenByAsync(On[0]);
        return [.. On.Where(machine => silos.Any(silo => machine.Is(silo) && silo.Jobs.Contains(job)))];
    }

    /// <summary>The rows and blobs that jobs have in the stores.</summary>
    public async Task<long> CountStoredAsync()
    {
        await using NpgsqlDataSource source = NpgsqlDataSource.Create(_connection);
        await using NpgsqlCommand count = source.CreateCommand(
            "SELECT count(*) + (SELECT count(*) FROM parts) + (SELECT count(*) FROM formula_chunks) FROM jobs");
        return (long)(await count.ExecuteScalarAsync())! + (Blobs?.Objects ?? 0);
    }

    public void Dispose()
    {
        Client.Dispose();
        foreach (Machine machine in Machines)
            machine.Dispose();
        Blobs?.Dispose();
        Disk?.Dispose();
    }

    private static async Task<IReadOnlyList<SiloInfo>> SilosSeenByAsync(Machine machine) =>
        (await machine.AskAsync((client, patience) => client.GetClusterAsync(patience)))?.Silos ?? [];

    private Func<bool>? LinkTo(Machine target, int fromPort) =>
        Machines.FirstOrDefault(machine => machine.IsCalling(target, fromPort)) is { } caller
            ? () => Isolated is { } alone && (alone == caller) != (alone == target)
            : null;
}
