using System.Collections.Concurrent;
using System.Diagnostics;
using System.Security.Cryptography;
using System.Text;
using Microsoft.Extensions.Logging;
using SatCluster.Grains.Interfaces.Gateway;
using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Interfaces.People;
using SatCluster.Grains.Storage;
using SatCluster.Silo.Hosting;
using SatCluster.Silo.Stores.Sql;
using SatCluster.Silo.Stores.Sqlite;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Proofs.Checking;
using SatCluster.Solver.Proofs.Checking.Shared;
using SatCluster.Support;

namespace SatCluster.Cluster.Tests.Execution;

/// <summary>
/// Silos in this process, on loopback ports and one SQLite store. The first holds the membership table and the
/// scheduler, and must outlive the others.
/// </summary>
internal sealed class TestCluster : IAsyncDisposable, ILoggerFactory, ILogger
{
    public const string Token = "the cluster's token";

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(45);

    private readonly Scratch _folder = new();
    private readonly List<TestSilo> _silos = [];
    private readonly ConcurrentQueue<string> _errors = new();

    /// <summary>Far beyond any solver, so a run on it ends only when it is stopped.</summary>
    public static Formula Endless { get; } = new(StructuredClauses.KSat(new Random(1), 1000, 5000));

    /// <summary>The settings of a cluster whose own token is <see cref="Token"/>.</summary>
    public static SiloSettings Guarded { get; } = new() { TokenHash = SHA256.HashData(Encoding.UTF8.GetBytes(Token)) };

    public IJobStore Store { get; private set; } = null!;

    public ISqlDatabase Database { get; private set; } = null!;

    public string Folder => _folder.Root;

    public TestSilo First => _silos[0];

    public IGatewayGrain Gateway => First.Gateway;

    public static async Task<TestCluster> StartAsync(int workers, SiloSettings? settings = null)
    {
        var cluster = new TestCluster();
        cluster.Database = SqliteDatabase.Open(cluster._folder.Root);
        cluster.Store = new SqlJobStore(cluster.Database, TimeProvider.System);
        await cluster.AddAsync(workers, settings);
        return cluster;
    }

    public static JobSpec Spec(SolveOptions? options = null) =>
        new("job", options ?? new SolveOptions { Workers = SolveOptions.MaxWorkers });

    public static async Task<T> UntilAsync<T>(Func<Task<T>> look, Func<T, bool> holds)
    {
        for (long start = Stopwatch.GetTimestamp(); ; await Task.Delay(25))
        {
            T seen = await look();
            if (holds(seen))
                return seen;
            Assert.True(Stopwatch.GetElapsedTime(start) < Patience, $"It is still {seen}.");
        }
    }

    /// <summary>The coordinator and worker grains that Orleans' own statistics show.</summary>
    public static async Task<DetailedGrainStatistic[]> GrainsOfRunsAsync(IGrainFactory grains) => Array.FindAll(
        await grains.GetGrain<IManagementGrain>(0).GetDetailedGrainStatistics(),
        grain => $"{grain.GrainId.Type}" is "satcluster.coordinator" or "satcluster.worker");

    public async Task<TestSilo> AddAsync(int workers, SiloSettings? settings = null)
    {
        var silo = new TestSilo();
        _silos.Add(silo);
        await silo.StartAsync(Database, (settings ?? new SiloSettings()) with { Workers = workers }, First.Port, this);
        await UntilAsync(() => Task.FromResult(silo.IsReady), isReady => isReady);
        return silo;
    }

    public async Task<JobView> UntilAsync(string id, Func<JobView, bool> holds)
    {
        JobView seen = await UntilAsync(() => Gateway.GetJob(id), job => job.HasEnded || holds(job));
        Assert.True(holds(seen), $"It has ended as {seen}.");
        return seen;
    }

    public Task<JobView> EndOfAsync(string id) => UntilAsync(id, job => job.HasEnded);

    /// <summary>The job's row, which shows its latest checkpoint.</summary>
    public async Task<StoredJob> UntilStoredAsync(string id, Func<StoredJob, bool> holds)
    {
        StoredJob seen = await UntilAsync(
            async () => (await Store.GetJobsAsync([id]))[0], job => job.Ended is not null || holds(job));
        Assert.True(holds(seen), $"It has ended as {seen}.");
        return seen;
    }

    public Task UntilIdleAsync() =>
        UntilAsync(Gateway.GetCluster, cluster => cluster.Silos.All(silo => silo.BusyWorkers == 0));

    public static async Task<Refusal> RefusalOf(Task call) =>
        (await Assert.ThrowsAsync<GatewayException>(() => call)).Refusal;

    /// <summary>Makes calls as the one who has the secret.</summary>
    public async Task<T> AsAsync<T>(string secret, Func<IGatewayGrain, Task<T>> call)
    {
        Credential.Show(secret);
        return await call(Gateway);
    }

    public async Task<long> CountAsync(string table) =>
        (await Database.ReadAsync(new Statement($"SELECT count(*) FROM {table}")))[0].Long(0);

    public async Task AssertProvenAsync(string id, Formula formula)
    {
        JobView job = await EndOfAsync(id);
        Assert.Equal((JobStatus.Unsat, null), (job.Status, job.Error));
        using var proof = new MemoryStream();
        await Gateway.CopyProofAsync(job, proof);
        proof.Position = 0;
        ProofVerdict verdict = ProofChecker.Check(formula, proof, [.. job.Result!.FailedAssumptions], default);
        Assert.True(verdict.Holds, verdict.Reason);
    }

    /// <summary>Also fails the test if our own code has logged an error.</summary>
    public async ValueTask DisposeAsync()
    {
        foreach (TestSilo silo in Enumerable.Reverse(_silos))
            await silo.CrashAsync();
        await Store.DisposeAsync();
        _folder.Dispose();
        Assert.True(_errors.IsEmpty, string.Join('\n', _errors));
    }

    ILogger ILoggerFactory.CreateLogger(string categoryName) =>
        categoryName.StartsWith("SatCluster.", StringComparison.Ordinal)
            ? this
            : Microsoft.Extensions.Logging.Abstractions.NullLogger.Instance;

    void ILoggerFactory.AddProvider(ILoggerProvider provider) => throw new NotSupportedException();

    void IDisposable.Dispose()
    {
    }

    bool ILogger.IsEnabled(LogLevel logLevel) => logLevel >= LogLevel.Error;

    IDisposable? ILogger.BeginScope<TState>(TState state) => null;

    void ILogger.Log<TState>(
        LogLevel logLevel,
        EventId eventId,
        TState state,
        Exception? exception,
        Func<TState, Exception?, string> formatter)
    {
        if (logLevel >= LogLevel.Error)
            _errors.Enqueue($"{formatter(state, exception)} {exception}");
    }
}
