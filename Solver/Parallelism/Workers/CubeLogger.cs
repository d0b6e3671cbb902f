using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Parallelism.Cubes;
using SatCluster.Solver.Parallelism.Protocol;

namespace SatCluster.Solver.Parallelism.Workers;

/// <summary>Tells the user's log of one worker's cubes. Each is charged the ticks since the one before.</summary>
internal sealed class CubeLogger(SearchProblem problem, int worker, Action<CubeRecord> log)
{
    private long _charged;

    public void Write(ReadOnlySpan<Literal> cube, long ticks, Verdict verdict, string method)
    {
        CubeResult result = verdict switch
        {
            Verdict.Satisfiable => CubeResult.Sat,
            Verdict.Unsatisfiable => CubeResult.Unsat,
            _ => CubeResult.Split,
        };
        int given = problem.Plan.Guide?.Follow(cube).Given ?? 0;
        int[] literals = Array.ConvertAll(cube.ToArray(), problem.Names.ToDimacs);
        log(new CubeRecord(worker, literals, ticks - _charged, result, method, given));
        _charged = ticks;
    }
}
