using System.Runtime.InteropServices;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Lookahead;
using SatCluster.Solver.Memory;
using SatCluster.Solver.Proofs;
using SatCluster.Solver.Sharing;

namespace SatCluster.Solver.Splitting;

/// <summary>
/// A worker's depth-first search of a leased cube. Lookahead splits down to the cut-off, where each part is conquered.
/// Only the path to the current part is held, so any number of cubes takes the same memory.
/// </summary>
internal sealed class CubeSearch : IDisposable
{
    private readonly SearchProblem _problem;
    private readonly IProofLog? _log;
    private readonly LookaheadEngine _lookahead;
    private readonly SharingSolver _solver;
    private readonly Conqueror _conqueror;
    private readonly List<PathStep> _path = [];

    // The user's assumptions, the leased cube and the path's decisions.
    private readonly List<Literal> _assumed = [];
    private bool _isAnswered = true;
    private bool _isNewCube;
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
        _lookahead = new LookaheadEngine(problem.Clauses, problem.Pacing.Candidates, memory, log, cancellation);
        _solver = new SharingSolver(problem, problem.Engine.ForCubesOf(worker), memory, log, hub);
        _conqueror = new Conqueror(problem.Procedure, problem.Pacing);
    }

    public long Ticks => _lookahead.Ticks + _solver.Ticks;

    public SolveStatistics Statistics => _solver.Statistics;

    /// <summary>The cubes refuted since <see cref="Begin"/>. The whole formula is no cube.</summary>
    public long Cubes { get; private set; }

    public PathStep[] Path => [.. _path];

    public bool HasCubeToSpare => _path.Exists(step => step.Sibling is null);

    private bool IsAtWholeFormula => _assumed.Count == _problem.Assumptions.Length;

    /// <summary>Takes up a cube. If that is where it stands, it carries on with no loss.</summary>
    public void Begin(Literal[] cube)
    {
        Cubes = 0;
        _path.Clear();
        if (!_isAnswered && CollectionsMarshal.AsSpan(_assumed)[_problem.Assumptions.Length..].SequenceEqual(cube))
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

    /// <summary>A round of lookahead, or up to a slice of CDCL. The answer is that of the leased cube.</summary>
    /// <param name="mustSplit">Whether another worker is waiting for a part.</param>
    /// <param name="cancellation">After it has ended a step, the search can only be disposed.</param>
    public Answer Step(bool mustSplit, CancellationToken cancellation)
    {
        if (_isNewCube)
        {
            (_isNewCube, _splitStart) = (false, (_lookahead.Ticks, _lookahead.OpenVariables));
            if (!IsAtWholeFormula && !_lookahead.HasConflict)
                _conqueror.Consider(_lookahead.Depth, _lookahead.OpenVariables, Ticks);
        }

        if (Ticks >= _conqueror.Deadline)
            _conqueror.NoteOverrun(Ticks);
        else if (mustSplit)
            _conqueror.Abandon();

        Answer answer = _conqueror.UsesCdcl ? Conquer(cancellation) : Look(cancellation);
        if (answer.Refutation is { } refutation)
            answer = Close(refutation) is { } ofLease ? answer with { Refutation = ofLease } : Answer.Unknown;
        _isAnswered = answer.Verdict != Verdict.Unknown;
        return answer;
    }

    public void Dispose()
    {
        _lookahead.Dispose();
        _solver.Dispose();
    }

    private Answer Conquer(CancellationToken cancellation) => _solver.Solve(
        CollectionsMarshal.AsSpan(_assumed),
        Math.Min(_problem.Pacing.Slice, _conqueror.Deadline - Ticks),
        cancellation);

    private Answer Look(CancellationToken cancellation)
    {
        Sighting sighting = _lookahead.Examine(cancellation);

        // Who asks for cubes gets them, even of a formula that is this easy.
        if (sighting.Answer.Verdict != Verdict.Unknown && IsAtWholeFormula && _problem.Procedure != Engine.Lookahead)
            sighting = _lookahead.Guess(cancellation);

        if (sighting.Branch != Literal.None)
        {
            Descend(new PathStep(sighting.Branch, sighting.Share));
            _conqueror.NoteSplit(
                _lookahead.Ticks - _splitStart.Ticks, _splitStart.OpenVariables - _lookahead.OpenVariables);
        }

        return sighting.Answer;
    }

    private void Descend(PathStep step)
    {
        _path.Add(step);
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
            _path.RemoveAt(_path.Count - 1);
            _assumed.RemoveAt(_assumed.Count - 1);
            _lookahead.Backtrack(_lookahead.Depth - 1);

            // A refutation that does not need the decision closes the other half too.
            if (!refutation.Has(~step.Decision))
                continue;
            if (step.Sibling is null)
            {
                Descend(new PathStep(~step.Decision, 1 - step.Share, refutation));
                return null;
            }

            refutation = Resolution.Of(step.Sibling, refutation, step.Decision.Variable, _log);
        }
    }
}
