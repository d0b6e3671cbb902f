using SatCluster.Benchmark.Running;
using SatCluster.Solver.Formulas;
using static SatCluster.Benchmark.Reports.Markdown;

namespace SatCluster.Benchmark.Reports;

/// <summary>The tables of a race. The attempts come by file, then by seed, then by solver.</summary>
internal sealed class RaceReport(Attempt[] attempts, int timeout, int seeds)
{
    /// <summary>One worker that never splits.</summary>
    public const string Unsplit = "one-worker-unsplit";

    private readonly ILookup<string, Attempt> _bySolver = attempts.ToLookup(attempt => attempt.Solver);

    public void Print()
    {
        Table(
            ["solver", "solved", "SAT", "UNSAT", "mean PAR-2, s", "our PAR-2 / theirs"],
            _bySolver.Select(Summary));

        // Lookahead's propagations are not counted, so the rate is that of a worker without it, if one ran.
        string ours = _bySolver.Contains(Unsplit) ? Unsplit : Contestant.Ours;
        if (_bySolver.Contains(ours) && _bySolver.Count > 1)
        {
            Paragraph($"Propagations per wall second of {ours} over theirs, as a geometric mean (and the runs in it):");
            Table(
                ["solver", "runs with a conflict for both", "runs of 1 s or more for both"],
                _bySolver.Where(peer => peer.Key != ours)
                    .Select(peer => new[] { peer.Key, RateRatio(ours, peer, 0), RateRatio(ours, peer, 1) }));
        }

        Paragraph("Mean PAR-2 seconds for each file (and the seeds solved, if not all):");
        Table(
            ["file", "answer", .. _bySolver.Select(solver => solver.Key), "our ticks, millions"],
            attempts.Chunk(seeds * _bySolver.Count).Select(FileRow));
    }

    private string[] Summary(IGrouping<string, Attempt> solver) =>
    [
        solver.Key,
        $"{solver.Count(attempt => attempt.Solved)} of {solver.Count()}",
        $"{solver.Count(attempt => attempt.Verdict == Verdict.Satisfiable)}",
        $"{solver.Count(attempt => attempt.Verdict == Verdict.Unsatisfiable)}",
        Number(Par2(solver)),
        Number(Par2(_bySolver[Contestant.Ours]) / Par2(solver)),
    ];

    private string RateRatio(string solver, IEnumerable<Attempt> peer, double shortestSeconds)
    {
        double[] ratios =
        [
            .. _bySolver[solver].Zip(peer, (ours, theirs) => Rate(ours) / Rate(theirs)).Where(double.IsFinite),
        ];
        return $"{Number(ratios.GeometricMean())} ({ratios.Length})";

        double Rate(Attempt attempt) =>
            attempt is { Conflicts: > 0, Propagations: long count } && attempt.Seconds >= shortestSeconds
                ? count / attempt.Seconds
                : double.NaN;
    }

    private string[] FileRow(Attempt[] file) =>
    [
        file[0].File,
        file.Max(attempt => attempt.Verdict) switch
        {
            Verdict.Satisfiable => "SAT",
            Verdict.Unsatisfiable => "UNSAT",
            _ => "-",
        },
        .. file.GroupBy(attempt => attempt.Solver).Select(Cell),
        Number(file.Where(attempt => attempt.Solver == Contestant.Ours).Average(attempt => attempt.Ticks) / 1e6
            ?? double.NaN),
    ];

    private string Cell(IEnumerable<Attempt> runs) =>
        runs.Count(attempt => attempt.Solved) is int solved && solved < seeds
            ? $"{Number(Par2(runs))} ({solved})"
            : Number(Par2(runs));

    private double Par2(IEnumerable<Attempt> runs) => runs.Select(attempt => attempt.Par2(timeout)).Mean();
}
