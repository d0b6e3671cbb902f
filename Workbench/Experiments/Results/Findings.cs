using SatCluster.Silo.Rows;
using SatCluster.Workbench.Experiments.Plans;
using SatCluster.Workbench.Experiments.Running;

namespace SatCluster.Workbench.Experiments.Results;

/// <summary>All that is known of a plan's runs. It depends on the records alone, not on when they were made.</summary>
internal sealed class Findings
{
    public Findings(Plan plan, IReadOnlyList<PlannedRun> planned, Func<PlannedRun, RunRecord?> recordOf)
    {
        Plan = plan;
        Planned = planned.Count;
        (PlannedRun Run, RunRecord Record)[] ended =
        [
            .. from run in planned
               let record = recordOf(run)
               where record is { Status: not RowStatus.Cancelled }
               select (run, record),
        ];
        Dictionary<string, PlannedRun> models = ended.Where(end => end.Record.Status == RowStatus.Sat)
            .DistinctBy(end => end.Run.Formula.Sha256).ToDictionary(end => end.Run.Formula.Sha256, end => end.Run);
        Runs = Array.ConvertAll(ended, end => new FinishedRun(
            end.Run, end.Record, end.Record.Status == RowStatus.Unsat && models.ContainsKey(end.Run.Formula.Sha256)));
        Disagreements =
        [
            .. Runs.Where(run => run.IsWrong).Select(wrong =>
                $"{wrong.Run.Formula.Name}: {wrong.Run.Contestant} answered UNSAT, but " +
                $"{models[wrong.Run.Formula.Sha256].Contestant} found a model, which was checked"),
        ];

        // Seconds and simulated ticks never share a table or an axis.
        Comparisons =
        [
            .. plan.Variants.GroupBy(variant => variant.Configuration.IsSimulated)
                .Select(variants => new Comparison(plan, [.. variants], Runs))
                .Where(comparison => comparison.Formulas.Length > 0),
        ];
    }

    public Plan Plan { get; }

    public int Planned { get; }

    public FinishedRun[] Runs { get; }

    public int Missing => Planned - Runs.Length;

    public IEnumerable<FinishedRun> Errors => Runs.Where(run => run.Record.Status == RowStatus.Error);

    public IEnumerable<FinishedRun> CutShort => Runs.Where(run => run.IsCutShort);

    /// <summary>Where each configuration's measured runs were made, unless that was the same for all.</summary>
    public string[] UnequalMachines =>
        Runs.Where(run => !run.Run.Variant.Configuration.IsSimulated).ToArray() is var measured
        && measured.DistinctBy(run => run.Record.Machine).Count() > 1
            ? [.. measured.Select(run => $"{run.Run.Variant.Configuration.Name}: {run.Record.Machine}").Distinct()]
            : [];

    /// <summary>A sentence for each wrong answer.</summary>
    public string[] Disagreements { get; }

    public Comparison[] Comparisons { get; }
}
