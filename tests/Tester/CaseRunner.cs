using SatCluster.Silo.Hosting;
using SatCluster.Solver.Jobs;
using SatCluster.Support;
using SatCluster.Tester.Cases;
using SatCluster.Tester.Drivers;

namespace SatCluster.Tester;

/// <summary>Runs one case at a time under a watchdog. A silo starts when a case first needs it.</summary>
internal sealed class CaseRunner(Oracle oracle, TimeSpan patience) : IAsyncDisposable
{
    public const string Hang = "a hang";

    private const int SiloThreads = 8;

    private readonly DirectoryInfo _scratch = Directory.CreateTempSubdirectory("satcluster-tester-");

    // One lends its formulas, as a local batch does. The other stores all that a durable cluster would.
    private readonly EmbeddedSilo?[] _silos = new EmbeddedSilo?[2];

    /// <summary>Whether a case ignored its cancellation. It still holds threads, so no other should follow.</summary>
    public bool IsStuck { get; private set; }

    /// <exception cref="Exception">The product threw, or a check found a fault.</exception>
    public async Task<Outcome> RunAsync(Case test)
    {
        int place = test.Seed & 1;
        if (test.Driver is Driver.Grains or Driver.Splits)
            await (_silos[place] ??= new EmbeddedSilo(SiloThreads, storesFormulas: place == 0)).Silo;

        using var watchdog = new CancellationTokenSource();
        Task<Outcome> run = Task.Factory.StartNew(
            () => Run(test, watchdog.Token),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default);
        if (await EndsInTime(run))
            return await run;

        await watchdog.CancelAsync();
        IsStuck = !await EndsInTime(run);
        throw new FaultException(Hang, IsStuck ? "even a cancel is ignored" : $"over {patience.TotalSeconds} s");
    }

    public async ValueTask DisposeAsync()
    {
        foreach (EmbeddedSilo silo in IsStuck ? [] : _silos.OfType<EmbeddedSilo>())
            await silo.DisposeAsync();
        _scratch.Delete(recursive: true);
    }

    private async Task<bool> EndsInTime(Task run)
    {
        await run.WaitAsync(patience).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return run.IsCompleted;
    }

    private Outcome Run(Case test, CancellationToken cancellation)
    {
        if (test.Driver == Driver.Engine)
            return new EngineRun(test, oracle, cancellation).Run();

        SolveJob solve = test.Driver switch
        {
            Driver.Threads or Driver.Faults => SatSolver.Solve,
            Driver.Resumes => (formula, options, token) =>
                new StoppedRuns(formula, options).Solve(stops: 5, ticks: 100 << (test.Options.Seed % 10), token),
            _ => (formula, options, token) =>
                _silos[test.Seed & 1]!.SolveAsync(formula, options, token).GetAwaiter().GetResult(),
        };
        return new JobRun(test, solve, oracle, Path.Combine(_scratch.FullName, "proof"), cancellation).Run();
    }
}
