using SatCluster.Grains.Interfaces.Monitoring;
using SatCluster.Remote;
using SatCluster.Solver.Jobs.Options;

namespace SatCluster.Silo.Api.Watching;

/// <summary>A job's row, the reader's warnings, and what it has done. Times are seconds on its own clock.</summary>
internal sealed record JobAccount(
    JobRow Job,
    string[] Warnings,
    long OpenCubes,
    double? SecondsLeft,
    Phase[] Phases,
    TreeNode[] Tree,
    Lane[] Workers,
    SearchTotals[] Samples)
{
    public static JobAccount Of(JobDetail detail) => new(
        detail.Job.ToRow(),
        detail.Job.Spec.Warnings ?? [],
        detail.Story.OpenCubes,
        detail.Story.TimeLeft?.TotalSeconds,
        Array.ConvertAll(detail.Story.Phases, Phase.Of),
        Array.ConvertAll(detail.Story.Tree, TreeNode.Of),
        Array.ConvertAll(detail.Story.Workers, Lane.Of),
        Array.ConvertAll(detail.Story.Samples, SearchTotals.Of));
}

/// <summary>A step of a job's way, with what it left of the formula if it changes that.</summary>
internal sealed record Phase(string Name, double Start, double Seconds, int? Variables, int? Clauses, long? Literals)
{
    public static Phase Of(JobPhase phase) =>
        new(phase.Name, phase.Start, phase.Seconds, phase.Left?.Variables, phase.Left?.Clauses, phase.Left?.Literals);
}

/// <summary>A cube. One without children may stand for a whole subtree.</summary>
internal sealed record TreeNode(
    int? Parent, int? Literal, string State, double Share, double ClosedShare, long Ticks, long Cubes)
{
    private static readonly Dictionary<CubeState, string> States =
        Enum.GetValues<CubeState>().ToDictionary(state => state, state => KebabCase.Of(state));

    public static TreeNode Of(CubeView cube) => new(
        cube.Parent < 0 ? null : cube.Parent,
        cube.Parent < 0 ? null : cube.Decision,
        States[cube.State],
        cube.Share,
        cube.Closed,
        cube.Ticks,
        cube.Cubes);
}

/// <summary>One start of a worker.</summary>
internal sealed record Lane(int Number, string Silo, Stretch[] Stretches)
{
    public static Lane Of(WorkerLane lane) => new(lane.Number, lane.Silo, Array.ConvertAll(lane.Stints, Stretch.Of));
}

/// <summary>Some of a worker's time. What it spent neither on the whole formula nor on cubes, it was idle.</summary>
internal sealed record Stretch(double Start, double End, double WholeSeconds, double CubeSeconds, long Cubes)
{
    public static Stretch Of(Stint stint) =>
        new(Round(stint.Start), Round(stint.End), Round(stint.OnWhole), Round(stint.OnCubes), stint.Cubes);

    private static double Round(double seconds) => Math.Round(seconds, 4);
}

/// <summary>A search's totals up to a time.</summary>
internal sealed record SearchTotals(
    double Time, long Cubes, double ClosedShare, long Conflicts, long SharedClauses, long LiteralsBetweenSilos)
{
    public static SearchTotals Of(SearchSample sample) => new(
        sample.Time, sample.Cubes, sample.Closed, sample.Conflicts, sample.SharedClauses, sample.LiteralsBetweenSilos);
}
