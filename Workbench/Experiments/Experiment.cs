using SatCluster.Silo.CommandLine;
using SatCluster.Workbench.Experiments.Measuring;
using SatCluster.Workbench.Experiments.Plans;
using SatCluster.Workbench.Experiments.Reports;
using SatCluster.Workbench.Experiments.Results;
using SatCluster.Workbench.Experiments.Running;

namespace SatCluster.Workbench.Experiments;

/// <summary>Makes a plan's missing runs, and then writes the report on all that there are.</summary>
/// <param name="plan">What to run.</param>
/// <param name="output">Where the journal and the report are.</param>
/// <param name="cluster">Where to run all but the baselines, or null for this machine.</param>
/// <param name="parallel">How many runs to make at a time, if the user has said so.</param>
internal sealed class Experiment(Plan plan, OutputFolder output, Venue? cluster, int? parallel)
{
    public const int MostParallel = 256;

    public Findings Run(CancellationToken stop)
    {
        string solver = cluster is null ? LocalRunner.Build : $"cluster {cluster.Info.Version}";
        PlannedRun[] runs = PlannedRun.AllOf(plan, solver);
        using var journal = new Journal(output.Journal);
        var schedule = new Schedule(runs, journal);
        Messages.Note($"{Digits.Count(schedule.Pending.Length, "run")} to make, {schedule.Reused:N0} reused");
        if (cluster is not null && plan.Configurations.Any(each => each.Baseline is not null))
            Messages.Warning("baselines run on this machine, so their times and the cluster's may not compare");

        Findings findings;
        try
        {
            foreach (var stage in schedule.Pending.GroupBy(run => run.Variant.Configuration.IsSimulated))
                RunStage(schedule, journal, stage, isSimulated: stage.Key, stop);
        }
        finally
        {
            // What has ended is worth a report even if the cluster is lost.
            findings = new Findings(plan, runs, journal.LastOf);
            output.Write(findings);
        }

        if (findings.CutShort.Count() is > 0 and var cut)
            Messages.Warning($"the wall timeout cut {Digits.Count(cut, "simulated run")} short; see the report");
        return findings;
    }

    private void RunStage(
        Schedule schedule, Journal journal, IEnumerable<PlannedRun> runs, bool isSimulated, CancellationToken stop)
    {
        // A simulated run has one thread, and its cost does not depend on what runs beside it.
        int threads = Math.Clamp(cluster?.Threads ?? Environment.ProcessorCount, 1, MostParallel);
        int atOnce = parallel ?? (isSimulated ? threads : 1);
        var here = new LocalRunner(atOnce);
        ClusterRunner? there = cluster is null ? null : new ClusterRunner(cluster, journal, atOnce);
        schedule.Run(runs, Solve, atOnce, stop);

        RunRecord Solve(PlannedRun run, CancellationToken cancellation) =>
            there is null || run.Variant.Configuration.Baseline is not null
                ? here.Solve(run, cancellation)
                : there.Solve(run, cancellation);
    }
}
