using System.Runtime.InteropServices;
using SatCluster.Solver.Engines;
using SatCluster.Solver.Engines.Branching;
using SatCluster.Solver.Engines.Lookahead;
using SatCluster.Solver.External;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Memory;
using SatCluster.Solver.Parallelism.Cubes;
using SatCluster.Solver.Parallelism.Protocol;
using SatCluster.Solver.Parallelism.Sharing;
using SatCluster.Solver.Proofs;

namespace SatCluster.Solver.Parallelism.Workers;

/// <summary>
/// A worker's depth-first search of a leased cube. It splits down to the cut-off, where each part is conquered.
/// Only the path to the current part is held, so any number of cubes takes the same memory.
/// </summary>
internal sealed class CubeSearch : IDisposable
{
    // About a millisecond. Others may be idle until this worker next looks at its lease.
    private const long LongestConquestStep = 64_000;

    private readonly SearchProblem _problem;
    private readonly IProofLog? _log;
    private readonly LookaheadEngine _lookahead;
    private readonly SharingSolver _solver;
    private readonly Splitter _splitter;
    private readonly ExternalWorker? _external;
    private readonly CubeLogger? _logger;
    private readonly Conqueror _conqueror;
    private readonly List<PathStep> _path = [];

    // For each step of the path, the totals at which the search of its half began.
    private readonly Stack<CubeCost> _starts = [];

    // The user's assumptions, the leased cube and the path's decisions.
    private readonly List<Literal> _assumed = [];
    private bool _isAnswered = true;
    private bool _isNewCube;
    private LookaheadResult? _givenSplit;
    private (long Ticks, int OpenVariables) _splitStart;

    public CubeSearch(
        SearchProblem problem,
        int worker,
        MemoryBudget memory,
        IProofLog? log,
        ClauseHub? hub,
        CancellationToken cancellation)
    {
        (_problem, _log) = (problem, log);
        _external = problem.Plan.External is { } name ? new(Plugins.SolverNamed(name), problem.Clauses) : null;
        _logger = problem.Plan.Log is { } cubeLog ? new CubeLogger(problem, worker, cubeLog) : null;
        Choice = new ConquerorChoice(_external is null ? problem.Procedure : Engine.Cdcl, problem.Pacing, worker);
        _conqueror = new Conqueror(Choice, problem.Pacing);
        _lookahead = new LookaheadEngine(problem.Clauses, problem.Pacing.Candidates, memory, log, cancellation);
        _solver = new SharingSolver(problem, problem.Engine.ForCubesOf(worker), memory, log, hub);
        try
        {
            _splitter = new Splitter(problem, worker, _lookahead, _solver, logsProof: log is not null);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public long Ticks => _lookahead.Ticks + _solver.Ticks + _splitter.Ticks + (_external?.Ticks ?? 0);

    public SolveStatistics Statistics => _solver.Statistics;

    /// <summary>The cubes refuted since <see cref="Begin"/>. The whole formula is no cube.</summary>
    public long Cubes { get; private set; }

    public PathStep[] Path => [.. _path];

    public ConquerorChoice Choice { get; }

    public bool HasCubeToSpare => _path.Exists(step => step.Sibling is null);

    private bool IsAtWholeFormula => _assumed.Count == _problem.Assumptions.Length;

    private ReadOnlySpan<Literal> Cube => CollectionsMarshal.AsSpan(_assumed)[_problem.Assumptions.Length..];

    private long SplitTicks => _lookahead.Ticks + _splitter.Ticks;

    /// <summary>Takes up a cube. If that is where it stands, it carries on with no loss.</summary>
    public void Begin(Literal[] cube)
    {
        Cubes = 0;
        _path.Clear();
        _starts.Clear();
        if (!_isAnswered && Cube.SequenceEqual(cube))
            return;

        // Lookahead's autarkies may contradict another cube, so nothing that it found is kept.
        _conqueror.Abandon();
        _assumed.Clear();
        _assumed.AddRange([.. _problem.Assumptions, .. cube]);
        _lookahead.Backtrack(0);
        _assumed.ForEach(_lookahead.Decide);
        _lookahead.Decide(Literal.None);
        (_isAnswered, _isNewCube) = (false, true);
    }

    /// <summary>A round of lookahead, or a short while of CDCL. The answer is that of the leased cube.</summary>
    /// <param name="mustSplit">Whether another worker is waiting for a part.</param>
    /// <param name="cancellation">After it has ended a step, the search can only be disposed.</param>
    public Answer Step(bool mustSplit, CancellationToken cancellation)
    {
        _logger?.Time.Start();
        if (_isNewCube)
            Arrive();

        if (Ticks >= _conqueror.Deadline)
            _conqueror.NoteOverrun(Ticks);
        else if (mustSplit && _conqueror.MayBeSplit)
            _conqueror.Abandon();

        Answer answer = _conqueror.UsesCdcl ? Conquer(cancellation) : Look(cancellation);
        if (answer.Verdict != Verdict.Unknown)
            _logger?.Write(Cube, Ticks, Statistics.Conflicts, answer.Verdict, answer.Method ?? "cdcl");
        if (answer.Refutation is { } refutation)
            answer = Close(refutation) is { } ofLease ? answer with { Refutation = ofLease } : Answer.Unknown;
        _logger?.Time.Stop();
        _isAnswered = answer.Verdict != Verdict.Unknown;
        return answer;
    }

    public void Dispose()
    {
        _external?.Dispose();
        _lookahead.Dispose();
        _solver.Dispose();
    }

    private void Arrive()
    {
        (_isNewCube, _splitStart) = (false, (SplitTicks, _lookahead.OpenVariables));
        _givenSplit = _splitter.AsGiven(Cube);
        bool mayBeSplit = _problem.Plan.Heuristic != SplitHeuristics.None;
        if (mayBeSplit && _givenSplit is null && !IsAtWholeFormula && !_lookahead.HasConflict)
            _conqueror.Consider(_lookahead.Depth, _lookahead.OpenVariables, Ticks);
    }

    private Answer Conquer(CancellationToken cancellation)
    {
        ReadOnlySpan<Literal> assumed = CollectionsMarshal.AsSpan(_assumed);
        long ticks = Math.Min(Math.Min(_problem.Pacing.Slice, LongestConquestStep), _conqueror.Deadline - Ticks);
        return _external?.Solve(assumed, ticks, cancellation) ?? _solver.Solve(assumed, ticks, cancellation);
    }

    private Answer Look(CancellationToken cancellation)
    {
        _external?.Stop();
        LookaheadResult? next = _conqueror.IsBusy
            ? _lookahead.Examine(cancellation)
            : _givenSplit ?? _splitter.Examine(_assumed, cancellation);
        if (next is not { } result)
        {
            _conqueror.Finish(_lookahead.Depth, _lookahead.OpenVariables, Ticks);
            return Answer.Unknown;
        }

        if (!result.IsSplit)
            return result.Answer;

        _logger?.Write(Cube, Ticks, Statistics.Conflicts, Verdict.Unknown, _givenSplit is not null ? "given"
            : _conqueror.IsBusy ? LookaheadEngine.Method
            : _problem.Plan.Heuristic);
        Descend(new PathStep(result.Branch, result.Share));
        if (_givenSplit is null)
            _conqueror.NoteSplit(SplitTicks - _splitStart.Ticks, _splitStart.OpenVariables - _lookahead.OpenVariables);
        return Answer.Unknown;
    }

    private void Descend(PathStep step)
    {
        _path.Add(step);
        _starts.Push(new CubeCost(Ticks, Cubes));
        _assumed.Add(step.Decision);
        _lookahead.Decide(step.Decision);
        _isNewCube = true;
    }

    /// <summary>Goes to the next open cube, or returns the refutation of the leased one.</summary>
    private ProvenClause? Close(ProvenClause refutation)
    {
        Cubes += IsAtWholeFormula ? 0 : 1;
        _conqueror.NoteLeaf(_splitStart.OpenVariables);
        while (true)
        {
            _conqueror.NoteClosed(_lookahead.Depth, Ticks);
            if (_path.Count == 0)
                return refutation;

            PathStep step = _path[^1];
            CubeCost cost = new CubeCost(Ticks, Cubes) - _starts.Pop();
            _path.RemoveAt(_path.Count - 1);
            _assumed.RemoveAt(_assumed.Count - 1);
            _lookahead.Backtrack(_lookahead.Depth - 1);

            // A refutation that does not need the decision closes the other half too.
            if (!refutation.Has(~step.Decision))
                continue;
            if (step.Sibling is null)
            {
                Descend(new PathStep(~step.Decision, 1 - step.Share, refutation, cost));
                return null;
            }

            refutation = Resolution.Of(step.Sibling, refutation, step.Decision.Variable, _log);
        }
    }
}
