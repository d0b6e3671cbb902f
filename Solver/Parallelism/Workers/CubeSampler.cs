using SatCluster.Solver.Engines;
using SatCluster.Solver.Engines.Lookahead;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;
using SatCluster.Solver.Parallelism.Protocol;

namespace SatCluster.Solver.Parallelism.Workers;

/// <summary>
/// Estimates what closing all cubes costs, after Knuth (1975). A sample takes a random way down the tree, searches the
/// cube at its end as a worker would, and divides each cost on the way by the chance of having come there.
/// </summary>
internal sealed class CubeSampler : IDisposable
{
    // A sampled cube holds many of a worker's cubes, as these are cheaper in a run than one by one.
    private const int CubesPerSample = 30;

    private readonly LookaheadEngine _lookahead;
    private readonly CubeSearch _search;
    private readonly Cutoff _cutoff;
    private readonly SeededRandom _random;

    public CubeSampler(SearchProblem problem, CancellationToken cancellation)
    {
        Pacing pacing = problem.Pacing;
        var memory = new MemoryBudget();
        _lookahead = new LookaheadEngine(problem.Clauses, pacing.Candidates, memory, log: null, cancellation);
        _search = new CubeSearch(problem, worker: 0, memory, log: null, hub: null, cancellation);
        _cutoff = new Cutoff(
            pacing with { Cube = CubesPerSample * pacing.Cube, SplitsPerCube = CubesPerSample * pacing.SplitsPerCube });
        _random = new SeededRandom(problem.Engine.Seed);
    }

    /// <summary>What the samples themselves have cost.</summary>
    public long Ticks => _lookahead.Ticks + _search.Ticks;

    /// <summary>Whether a sample has met a model.</summary>
    public bool FoundModel { get; private set; }

    /// <summary>One estimate of the whole tree's ticks and cubes. Only the mean of many is close.</summary>
    public (double Ticks, double Cubes) Sample(CancellationToken cancellation)
    {
        List<Literal> cube = [];
        double weight = 1, ticks = 0;
        _lookahead.Backtrack(0);
        _lookahead.Decide(Literal.None);
        while (true)
        {
            int open = _lookahead.OpenVariables;
            if (cube.Count > 0 && _cutoff.Conquers(open) && TrySearch([.. cube], open, cancellation) is long cost)
                return (ticks + (weight * cost), weight * _search.Cubes);

            long start = _lookahead.Ticks;
            LookaheadResult result = _lookahead.Conclude(cancellation);
            ticks += weight * (_lookahead.Ticks - start);
            FoundModel |= result.Answer.Verdict == Verdict.Satisfiable;
            if (result.Branch == Literal.None)
                return (ticks, weight);

            bool takesFirst = _random.NextFraction() < result.Share;
            weight /= takesFirst ? result.Share : 1 - result.Share;
            cube.Add(takesFirst ? result.Branch : ~result.Branch);
            _lookahead.Decide(cube[^1]);
            _cutoff.NoteSplit(_lookahead.Ticks - start, open - _lookahead.OpenVariables);
        }
    }

    public void Dispose()
    {
        _lookahead.Dispose();
        _search.Dispose();
    }

    /// <summary>The cost of the cube, or null if it overran the budget.</summary>
    private long? TrySearch(Literal[] cube, int openVariables, CancellationToken cancellation)
    {
        long start = _search.Ticks;
        Verdict verdict = Verdict.Unknown;
        _search.Begin(cube);
        while (verdict == Verdict.Unknown && _search.Ticks - start < _cutoff.Budget)
        {
            cancellation.ThrowIfCancellationRequested();
            verdict = _search.Step(mustSplit: false, cancellation).Verdict;
        }

        FoundModel |= verdict == Verdict.Satisfiable;
        _cutoff.NoteConquest(openVariables, _search.Ticks - start, isFinished: verdict != Verdict.Unknown);
        return verdict == Verdict.Unknown ? null : _search.Ticks - start;
    }
}
