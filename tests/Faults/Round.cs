using SatCluster.Faults.Jobs;
using SatCluster.Faults.Rig;
using SatCluster.Remote;

namespace SatCluster.Faults;

/// <summary>
/// One fault: a split job gets under way, the fault strikes amid small jobs, and all is mended again.
/// </summary>
internal sealed class Round(TestCluster cluster, Ledger ledger, Journal journal, int seed, CancellationToken stop)
{
    private const int JobsAroundTheStrike = 4;
    private const int LargerTries = 9;
    private const double CheckpointedSeconds = 2.7;

    private readonly Random _random = new(seed);

    public async Task<Recovery> RunAsync(Fault fault, JobAge age, int variables)
    {
        await using WatchedJob job = await (age == JobAge.Old ? StartEndlessAsync() : StartSplitAsync(age, variables));
        Machine[] hosts = await cluster.HostsOfAsync(job.Id) is [_, ..] found ? found : cluster.On;
        Machine victim = hosts[_random.Next(hosts.Length)];

        SubmitSmallJobs();
        await Task.Delay(_random.Next(40), stop);
        journal.Note($"==== {fault}, with {victim.Name} as any victim");
        TimeSpan strike = Waiting.Now;
        TimeSpan origin = fault == Fault.FullDisk
            ? await new FullDisk(cluster, ledger, journal, stop).StrikeAsync(Problem.Endless(_random))
            : await StrikeAsync(fault, victim);
        SubmitSmallJobs();

        TimeSpan newJob = await TimeNewJobAsync(avoiding: fault is Fault.Freeze ? victim : null);
        await Waiting.UntilAsync(
            "the job's search goes on",
            () => job.History.IsDecided || (age == JobAge.Old && job.History.Advances(origin).Count >= 3),
            stop);
        var recovery = new Recovery(fault, job.History.LongestStall(origin), newJob, job.History.Setback(strike));
        journal.Note($"==== {recovery}");

        cluster.Isolated = null;
        if (fault == Fault.Freeze)
            victim.Signal("CONT");
        if (age == JobAge.Old)
            await cluster.Client.CancelJobAsync(job.Id, stop);
        await ledger.AllEndedAsync();
        return recovery;
    }

    /// <summary>Returns the time from which the cluster could work again.</summary>
    private async Task<TimeSpan> StrikeAsync(Fault fault, Machine victim)
    {
        TimeSpan now = Waiting.Now;
        switch (fault)
        {
            case Fault.Kill:
                victim.Kill();
                break;
            case Fault.Freeze:
                victim.Signal("STOP");
                break;
            case Fault.Partition:
                cluster.Isolated = victim;
                break;
            case Fault.Join:
                cluster.StartSilo();
                break;
            case Fault.Drain:
                await victim.DrainAsync(stop);
                break;
            case Fault.Blackout:
                Parallel.ForEach(cluster.On, machine => machine.Kill());
                cluster.StartSilo();
                break;
            case Fault.Database:
                cluster.Database.Stop(crash: _random.Next(2) == 0);
                await Task.Delay(_random.Next(8000), stop);
                cluster.Database.Start();
                journal.Note("the database is back");
                return Waiting.Now;
            case Fault.ObjectStore:
                cluster.Blobs!.Kill();
                await Waiting.UntilAsync(
                    "every silo tells of it", () => !cluster.On.Any(silo => silo.IsHealthy()), stop);
                await Task.Delay(_random.Next(3000), stop);
                cluster.Blobs.Start();
                journal.Note("the object store is back");
                return Waiting.Now;
        }

        return now;
    }

    private void SubmitSmallJobs()
    {
        for (int count = 0; count < JobsAroundTheStrike; count++)
            ledger.Submit("small", Problem.Small(_random));
    }

    /// <summary>
    /// Asks at every silo, and takes the first result: how long a client bears with a silent silo is its own affair.
    /// </summary>
    private async Task<TimeSpan> TimeNewJobAsync(Machine? avoiding)
    {
        TimeSpan start = Waiting.Now;
        Problem problem = Problem.Small(_random);
        problem = problem with { Options = problem.Options with { Priority = 1 } };
        Ticket[] tickets =
            [.. cluster.On.Where(
                machine => machine != avoiding).Select(machine => ledger.Submit("new", problem, machine.Client))];
        await Waiting.UntilAsync("a new job has ended", () => tickets.Any(ticket => ticket.Result.IsCompleted), stop);
        return Waiting.Now - start;
    }

    private async Task<WatchedJob> StartSplitAsync(JobAge age, int variables)
    {
        double share = 0.05 + (0.4 * _random.NextDouble());
        var formulas = new Random(_random.Next());

        // Twenty more variables are about half as much work again.
        for (int step = age == JobAge.Young ? 0 : 3; step < LargerTries; step++)
        {
            WatchedJob job = await WatchAsync("split", Problem.ForCubes(formulas, variables + (20 * step)));
            await Waiting.UntilAsync(
                "the job has closed cubes", () => job.History.IsDecided || IsRipe(job.History.Latest), stop);
            if (!job.History.IsDecided)
                return job;
            await job.DisposeAsync();
        }

        throw new BrokenPromiseException("no split job showed any progress before its end");

        bool IsRipe(JobRow? row) =>
            age == JobAge.Young ? row?.ClosedShare > share : row is { Cubes: > 0, Seconds: > CheckpointedSeconds };
    }

    private async Task<WatchedJob> StartEndlessAsync()
    {
        WatchedJob job = await WatchAsync("endless", Problem.Endless(_random));
        await Waiting.UntilAsync("the job has closed cubes", () => job.History.Latest is JobRow { Cubes: > 0 }, stop);
        await Task.Delay(Recovery.SetbackLimit + TimeSpan.FromMilliseconds(_random.Next(500, 3000)), stop);
        return job;
    }

    private async Task<WatchedJob> WatchAsync(string kind, Problem problem) =>
        new(await ledger.Submit(kind, problem).Id, cluster, journal);
}
