using SatCluster.Silo.Hosting;
using SatCluster.Silo.Inputs;
using SatCluster.Silo.Rows;
using SatCluster.Silo.Stores;
using SatCluster.Workbench.Inputs;

namespace SatCluster.Workbench.Batches;

/// <summary>Runs a batch on a silo of its own.</summary>
internal static class Batch
{
    // After a stop, archives are listed this much longer so that their members get rows; the rest of each gets one.
    public static readonly TimeSpan ListingGrace = TimeSpan.FromSeconds(1);

    /// <summary>Returns when every input has its row. After a stop, the missing rows are cancelled ones.</summary>
    public static BatchSummary Run(BatchPlan plan, IBatchObserver observer, CancellationToken stop)
    {
        // The silo's start is the longest wait, so the inputs are found and read meanwhile.
        var silo = new EmbeddedSilo(plan.Threads);
        try
        {
            return Run(plan, silo.Queue, observer, stop);
        }
        finally
        {
            silo.DisposeAsync().AsTask().GetAwaiter().GetResult();
        }
    }

    /// <inheritdoc cref="Run(BatchPlan, IBatchObserver, CancellationToken)"/>
    public static BatchSummary Run(BatchPlan plan, LocalQueue silo, IBatchObserver observer, CancellationToken stop)
    {
        IReadOnlyList<InputSource> sources = FindInputs(plan, observer, stop);

        // The output is emptied last, so that any refusal leaves the rows of an earlier run.
        using DataFolder? store = plan.DataFolder is null ? null : new DataFolder(plan.DataFolder);
        if (plan.ProofFolder is not null)
            Directory.CreateDirectory(plan.ProofFolder);
        using var output = new RowFile(plan.Output!);
        var reporter = new RowReporter(plan, store, output, observer);

        using var solving = CancellationTokenSource.CreateLinkedTokenSource(stop);
        using var listing = new Grace(ListingGrace, solving.Token);
        using var feed = new InputFeed(sources, observer, listing.Token);
        var jobs = new BatchJobs(plan, silo, store, solving.Token);
        using var pipeline = new BatchPipeline(feed, jobs, observer, plan.Threads);
        try
        {
            foreach (List<ResultRow> group in pipeline.Groups())
                reporter.Report(group);
            return reporter.Summary;
        }
        catch
        {
            solving.Cancel();
            throw;
        }
    }

    /// <exception cref="InputException">There is none.</exception>
    public static IReadOnlyList<InputSource> FindInputs(
        BatchPlan plan, IBatchObserver observer, CancellationToken stop) =>
        InputDiscovery.Find(plan.Paths, OutputsOf(plan), observer.Skipped, stop) is { Count: > 0 } sources
            ? sources
            : throw new InputException("found no formula: no file is named *.cnf or *.dimacs, or starts with 'p cnf'");

    private static List<string> OutputsOf(BatchPlan plan)
    {
        List<string> outputs = plan.Output is null ? [] : [plan.Output];
        if (plan.DataFolder is not null)
            outputs.AddRange(JobStores.FilesIn(plan.DataFolder));
        return outputs;
    }
}
