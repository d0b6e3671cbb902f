using SatCluster.Faults.Jobs;
using SatCluster.Faults.Rig;
using SatCluster.Remote;

namespace SatCluster.Faults;

/// <summary>Fills the blobs' disk, does what an operator would do about it, and makes room again.</summary>
internal sealed class FullDisk(TestCluster cluster, Ledger ledger, Journal journal, CancellationToken stop)
{
    private readonly ClusterClient _client = cluster.Client;

    /// <summary>Returns the time from which the cluster could work again.</summary>
    public async Task<TimeSpan> StrikeAsync(Problem endless)
    {
        // A refusal for lack of space is final, so the submissions under way must be through.
        await ledger.AllAcknowledgedAsync();
        JobOptions options = endless.Options with { Proof = true };
        string id =
            (await _client.SubmitAsync(FormulaSource.FromBytes("filling", endless.Text), options, null, stop)).Id;
        await UntilAsync(id, "has stored work", job => job.StoredBytes > 0);

        cluster.Disk!.Fill();
        journal.Note("the disk is full");
        await UntilAsync(id, "is paused for it", job => job.Status == JobState.Paused && job.Reason!.Contains("full"));
        await Waiting.UntilAsync("a silo tells of it", () => !cluster.On.All(silo => silo.IsHealthy()), stop);
        if ((await _client.CancelJobAsync(id, stop)).Status != JobState.Cancelled)
            throw new BrokenPromiseException("a job could not be cancelled on the full disk");
        await _client.DeleteJobAsync(id, stop);

        cluster.Disk.MakeRoom();
        journal.Note("the disk has room");

        // A job whose write was refused just now has yet to be paused.
        await Task.Delay(TimeSpan.FromSeconds(2), stop);
        await Waiting.UntilAsync("every silo has noticed", () => cluster.On.All(silo => silo.IsHealthy()), stop);
        TimeSpan mended = Waiting.Now;
        await foreach (JobRow job in _client.ListJobsAsync().WithCancellation(stop))
        {
            if (job.Status == JobState.Paused)
                await _client.ResumeJobAsync(job.Id, cancellationToken: stop);
        }

        return mended;
    }

    private Task UntilAsync(string id, string expected, Func<JobRow, bool> holds) =>
        Waiting.UntilAsync(
            $"the job that fills it {expected}", async () => holds(await _client.GetJobAsync(id, stop)), stop);
}
