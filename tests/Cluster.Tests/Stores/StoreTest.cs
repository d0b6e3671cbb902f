using System.Reflection;
using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Storage;
using SatCluster.Silo.Stores.Blobs;
using SatCluster.Silo.Stores.Postgres;
using SatCluster.Silo.Stores.Sql;
using SatCluster.Silo.Stores.Sqlite;
using SatCluster.Support.Postgres;
using Xunit.Sdk;

namespace SatCluster.Cluster.Tests.Stores;

public enum Backend
{
    Sqlite,
    Postgres,
}

/// <summary>Runs a theory on one of the databases.</summary>
[AttributeUsage(AttributeTargets.Method, AllowMultiple = true)]
internal sealed class OnAttribute(Backend backend) : DataAttribute
{
    public Backend Backend { get; } = backend;

    public override string? Skip => Backend == Backend.Postgres ? PostgresPrograms.ReasonToSkip() : null;

    public override IEnumerable<object[]> GetData(MethodInfo testMethod) => [[Backend]];
}

/// <summary>An empty job store on either database, with a clock that the test moves.</summary>
public abstract class StoreTest : IAsyncLifetime
{
    private readonly StoppedClock _clock = new();
    private Scratch? _folder;
    private string? _connection;

    private protected static FormulaKey Formula { get; } = new("f", 1, 3, 1L << 33);

    private protected IJobStore Store { get; private set; } = null!;

    private protected ISqlDatabase Database { get; private set; } = null!;

    private protected TimeProvider Clock => _clock;

    private protected DateTimeOffset Now => _clock.GetUtcNow();

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync()
    {
        if (Store is not null)
            await Store.DisposeAsync();
        _folder?.Dispose();
    }

    internal static NewJob Job(string id, string? batch = null, int priority = 0) =>
        new(id, id + ".cnf", batch, priority, Formula, [7], [1, 2, 3]);

    internal static Part Part(PartKind kind, params byte[] bytes) => new(new PartKey(kind, 0, 0), bytes);

    internal static Ending End(Claim claim, JobStatus status = JobStatus.Sat, params Part[] parts) =>
        new(claim, status, new JobProgress(1.5, 2, 1L << 40, 1), [(byte)claim.Epoch], parts);

    private protected static string[] Ids(IEnumerable<StoredJob> jobs) => [.. jobs.Select(job => job.Id)];

    /// <summary>A second call closes the store and opens it again.</summary>
    private protected async Task OpenAsync(Backend backend, IBlobStore? blobs = null)
    {
        if (Store is not null)
            await Store.DisposeAsync();
        Database = backend == Backend.Sqlite
            ? SqliteDatabase.Open((_folder ??= new Scratch())["odd; name"])
            : await PostgresDatabase.OpenAsync(_connection ??= PostgresServer.Shared.CreateDatabase(), default);
        Store = new SqlJobStore(Database, _clock, blobs);
    }

    private protected void Pass(TimeSpan time) => _clock.Now += time;

    private protected Task<IReadOnlyList<StoredJob>> AddAsync(params NewJob[] jobs) =>
        Store.AddJobsAsync(jobs, long.MaxValue);

    private protected async Task<StoredJob> GetAsync(string id) => Assert.Single(await Store.GetJobsAsync([id]));

    /// <summary>Adds the job if it is new, and claims it.</summary>
    private protected async Task<Claim> StartAsync(string id, string? batch = null)
    {
        await AddAsync(Job(id, batch));
        return Assert.Single(await Store.ClaimAsync([id], "silo")).Claim;
    }

    private protected Task<byte[]?> PartAsync(string job, PartKind kind) =>
        Store.GetPartAsync(job, new PartKey(kind, 0, 0));

    private sealed class StoppedClock : TimeProvider
    {
        public DateTimeOffset Now { get; set; } = new(2030, 1, 2, 3, 4, 5, 678, TimeSpan.Zero);

        public override DateTimeOffset GetUtcNow() => Now;
    }
}
