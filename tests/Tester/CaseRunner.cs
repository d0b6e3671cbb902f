using SatCluster.Silo.Hosting;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;
using SatCluster.Tester.Cases;
using SatCluster.Tester.Drivers;

namespace SatCluster.Tester;

/// <summary>Runs one case at a time under a watchdog. The silo starts when a case first needs it.</summary>
internal sealed class CaseRunner(Oracle oracle, TimeSpan patience) : IAsyncDisposable
{
    public const string Hang = "a hang";

    private const int SiloThreads = 8;

    private readonly DirectoryInfo _scratch = Directory.CreateTempSubdirectory("satcluster-tester-");
    private EmbeddedSilo? _silo;

    /// <summary>Whether a case ignored its cancellation. It still holds threads, so no other should follow.</summary>
    public bool IsStuck { get; private set; }

    /// <exception cref="Exception">The product threw, or a check found a fault.</exception>
    public async Task<Outcome> RunAsync(Case test)
    {
        if (test.Driver is Driver.Grains or Driver.Splits)
            _silo ??= await EmbeddedSilo.StartAsync(SiloThreads);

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
        if (_silo is not null && !IsStuck)
            await _silo.DisposeAsync();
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

        SolveJob solve = test.Driver is Driver.Threads or Driver.Faults ? SatSolver.Solve : SolveOnGrains;
        return new JobRun(test, solve, oracle, Path.Combine(_scratch.FullName, "proof"), cancellation).Run();
    }

    private SolveResult SolveOnGrains(Formula formula, SolveOptions options, CancellationToken cancellation) =>
        _silo!.SolveAsync(formula, options, cancellation).GetAwaiter().GetResult();
}
