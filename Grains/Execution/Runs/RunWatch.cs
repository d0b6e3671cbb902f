using System.Diagnostics;
using SatCluster.Grains.Common;
using SatCluster.Grains.Execution.Nodes;
using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Interfaces.Scheduling;
using SatCluster.Grains.Monitoring.Stories;
using SatCluster.Grains.Monitoring.Telemetry;
using SatCluster.Grains.Storage;

namespace SatCluster.Grains.Execution.Runs;

/// <summary>All that is recorded of one run: its story, its span, and its part in the silo's metrics and log.</summary>
internal sealed class RunWatch : IDisposable
{
    // A batch of tiny jobs would otherwise write a thousand lines a second.
    private const double SecondsWorthALine = 1;

    private readonly NodeContext _context;

    public RunWatch(Assignment job, NodeContext context)
    {
        _context = context;
        Trace = new JobTrace("run", job.Claim, job.Trace, context.Address, context.Logger);
        Chronicle = new Chronicle(Trace);
        Meter = new WorkMeter(context.Metrics);
        if (job.Claim.Epoch > 1)
            return;

        context.Metrics.Wait.Record(Math.Max(0, (DateTimeOffset.UtcNow - job.Submitted).TotalSeconds));
        Trace.NoteQueue(job.Submitted);
    }

    public JobTrace Trace { get; }

    public Chronicle Chronicle { get; }

    public WorkMeter Meter { get; }

    public Part StoryPart() => new(PartKey.Story, _context.Records.Write(Chronicle.Tell(isLive: false)));

    /// <summary>The store has the job's result.</summary>
    public void NoteEnd(Ending ending)
    {
        // A reused answer has the figures of the job that found it.
        (JobStatus status, JobProgress progress) = (ending.Status, ending.IsReused ? default : ending.Progress);
        string name = SiloMetrics.NameOf(status);
        _context.Metrics.NoteEnd(status, progress.Seconds);
        Trace.Span?.SetTag("satcluster.job.status", name)
            .SetTag("satcluster.cubes", progress.Cubes)
            .SetTag("satcluster.ticks", progress.Ticks);
        if (status == JobStatus.Error)
            Trace.Span?.SetStatus(ActivityStatusCode.Error, _context.Records.Read<JobOutcome>(ending.Outcome).Error);
        if (status == JobStatus.Error || progress.Seconds >= SecondsWorthALine)
            Trace.JobEnded(ending.Claim.Job, name, progress.Seconds);
    }

    /// <summary>The job is in the queue again, or is paused.</summary>
    public void NoteSuspension(Claim claim, string? pauseReason)
    {
        if (pauseReason is not null)
            Trace.JobPaused(claim.Job, pauseReason);
        _context.Metrics.Requeued.Add(1);
        Trace.Span?.SetTag("satcluster.job.status", SiloMetrics.NameOf(JobStatus.Queued));
    }

    public void Dispose() => Trace.Dispose();
}
