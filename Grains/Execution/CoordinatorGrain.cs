using SatCluster.Grains.Execution.Nodes;
using SatCluster.Grains.Execution.Runs;
using SatCluster.Grains.Interfaces.Execution;
using SatCluster.Grains.Interfaces.Monitoring;
using SatCluster.Grains.Interfaces.Scheduling;
using SatCluster.Solver.Proofs;

namespace SatCluster.Grains.Execution;

/// <summary>Lives from a run's start until the store knows that it is over.</summary>
[GrainType("satcluster.coordinator")]
internal sealed class CoordinatorGrain(NodeContext context) : SiloGrain, ICoordinatorGrain
{
    private JobRun? _run;

    private JobRun? Run => Present(_run);

    public Task Start(Assignment job)
    {
        context.Watch(RunAsync(job), "a job's run");
        return Task.CompletedTask;
    }

    public Task Suspend()
    {
        Run?.Suspend();
        return Task.CompletedTask;
    }

    public Task Drop()
    {
        Run?.Drop();
        return Task.CompletedTask;
    }

    public Task FailCheck(string error)
    {
        Run?.Search?.Fail(new ProofException(error) { IsFailedCheck = true });
        return Task.CompletedTask;
    }

    public Task<WorkerNumbers?> Enlist() => Run?.Search?.EnlistAsync() ?? Task.FromResult<WorkerNumbers?>(null);

    public Task<TeamReply?> Exchange(TeamUpdate update) => Task.FromResult(Run?.Search?.Exchange(update));

    public Task<JobStory?> GetStory() => Task.FromResult(Run?.Story);

    protected override void Abandon() => _run?.Drop();

    private async Task RunAsync(Assignment job)
    {
        bool hasEnded = false;
        try
        {
            using var run = new JobRun(job, context);
            _run = run;
            StartBeating(() => _run?.Beat());
            if (await run.Solved is { } ending)
            {
                await context.Finisher.FinishAsync(ending).WaitAsync(run.Dropped);
                run.Watch.NoteEnd(ending);
                hasEnded = true;
            }
            else if (run.IsSuspended)
            {
                await context.Finisher.RequeueAsync(job.Claim, strike: run.HasStalled, run.PauseReason, run.Dropped);
                run.Watch.NoteSuspension(job.Claim, run.PauseReason);
                context.Occupancy.OfferWork();
            }
        }
        finally
        {
            _run = null;
            context.Occupancy.RemoveRun(job.Claim, hasEnded);
            Retire();
        }
    }
}
