using System.Diagnostics;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Parallelism.Cubes;
using SatCluster.Solver.Parallelism.Protocol;

namespace SatCluster.Solver.Parallelism.Workers;

/// <summary>Tells the user's log of one worker's cubes. Each is charged the effort since the one before.</summary>
internal sealed class CubeLogger(SearchProblem problem, int worker, Action<CubeRecord> log)
{
    private long _charged;
    private long _conflicts;

    /// <summary>To run only while the worker is on cubes.</summary>
    public Stopwatch Time { get; } = new();

    public void Write(ReadOnlySpan<Literal> cube, long ticks, long conflicts, Verdict verdict, string method)
    {
        CubeResult result = verdict switch
        {
            Verdict.Satisfiable => CubeResult.Sat,
            Verdict.Unsatisfiable => CubeResult.Unsat,
            _ => CubeResult.Split,
        };
        int given = problem.Plan.Guide?.Follow(cube).Given ?? 0;
        int[] literals = Array.ConvertAll(cube.ToArray(), problem.Names.ToDimacs);
        log(new CubeRecord(worker, literals, ticks - _charged, result, method, given)
        {
            Seconds = Time.Elapsed.TotalSeconds,
            Conflicts = conflicts - _conflicts,
        });
        (_charged, _conflicts) = (ticks, conflicts);
        Time.Restart();
    }
}
