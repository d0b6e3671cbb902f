using SatCluster.Solver.Engines;
using SatCluster.Solver.Engines.Classes;
using SatCluster.Solver.Engines.Lookahead;
using SatCluster.Solver.External;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;
using SatCluster.Solver.Parallelism.Protocol;
using SatCluster.Solver.Proofs;
using SatCluster.Solver.Splitting.Heuristics;

namespace SatCluster.Solver.Parallelism.Workers;

/// <summary>
/// Splits by a heuristic in place of lookahead. Propagation and the linear solvers end a cube first if they can: a Horn
/// or dual Horn rest has a model by the polarised rule, and one in 2-SAT is solved.
/// </summary>
internal sealed class HeuristicSplitter
{
    // Copying the rest for the heuristic, and about two passes of its own, which cannot be counted.
    private const int LiteralsPerTick = 3;

    private readonly SearchProblem _problem;
    private readonly LookaheadEngine _engine;
    private readonly SharingSolver _solver;
    private readonly ISplitHeuristic _heuristic;
    private readonly SplitNode _node;
    private readonly bool _logsProof;
    private Action? _beforeActivity;

    private HeuristicSplitter(
        SearchProblem problem,
        int worker,
        LookaheadEngine engine,
        SharingSolver solver,
        bool logsProof,
        Func<ISplitHeuristic> create)
    {
        (_problem, _engine, _solver, _logsProof) = (problem, engine, solver, logsProof);
        _heuristic = Guarded(create);
        _node = new SplitNode(engine, problem.Names, unchecked((problem.Engine.Seed * 7919) + worker), ActivityOf);
    }

    /// <summary>Beyond those of the engine and the solver.</summary>
    public long Ticks { get; private set; }

    /// <summary>Null if the problem is split by lookahead.</summary>
    public static HeuristicSplitter? For(
        SearchProblem problem, int worker, LookaheadEngine engine, SharingSolver solver, bool logsProof) =>
        problem.Plan.FindHeuristic() is { } create ? new(problem, worker, engine, solver, logsProof, create) : null;

    /// <summary>Null if the heuristic wants the cube solved whole.</summary>
    /// <param name="assumed">The engine's decisions: the user's assumptions, then the cube.</param>
    /// <param name="cancellation">Ends the work.</param>
    public LookaheadResult? Split(List<Literal> assumed, CancellationToken cancellation)
    {
        if (_engine.Simplify(cancellation) is { } answer)
            return new LookaheadResult(answer, Literal.None);
        if (_engine.Residual.Triples.IsEmpty && _engine.Residual.LongWords.IsEmpty)
            return SolveTwoSat(cancellation);

        Ticks += 1 + (_engine.Residual.Size / LiteralsPerTick);
        _node.Load(assumed.Count - _problem.Assumptions.Length);

        // Nothing has given the root any scores yet, and its split matters most.
        long search = _node.Depth == 0 ? _problem.Pacing.Slice : _problem.Pacing.Cube;
        _beforeActivity = () => _solver.Solve([.. assumed], search, cancellation);
        return Guarded(() => _heuristic.Choose(_node)) switch
        {
            0 => null,
            int literal when _node.Has(literal) => new LookaheadResult(Answer.Unknown, _node.ToOuter(literal), 0.5f),
            int literal => throw new PluginException(
                $"the heuristic {_problem.Plan.Heuristic} chose {literal}, which is not among the node's variables"),
        };
    }

    private T Guarded<T>(Func<T> call)
    {
        try
        {
            return call();
        }
        catch (Exception failure) when (failure is not (OperationCanceledException or PluginException or ProofException)
            && !MemoryBudget.IsOverrun(failure))
        {
            Exception cause = failure.GetBaseException();
            throw new PluginException(
                $"the heuristic {_problem.Plan.Heuristic} failed with {cause.GetType().Name}: {cause.Message}",
                failure);
        }
    }

    private double ActivityOf(Variable variable)
    {
        _beforeActivity?.Invoke();
        _beforeActivity = null;
        return _solver.ActivityOf(variable);
    }

    private LookaheadResult SolveTwoSat(CancellationToken cancellation)
    {
        var pairs = new ClauseSetBuilder();
        foreach ((int first, int second) in _engine.Residual.Pairs)
            pairs.Add([new Literal(first), new Literal(second)]);
        ClassAnswer solved = ClassSolver.TrySolve(pairs.Build(_engine.Names.Count), [], log: null, cancellation)!;
        Ticks += solved.Ticks;

        // The rest has no proof ids, so lookahead finds the failure again, with its steps.
        if (solved.Answer.Model is null && _logsProof)
            return _engine.Conclude(cancellation);

        Answer answer = solved.Answer.Model is { } values ? _engine.ModelWith(values) : _engine.RefuteDecisions();
        return new LookaheadResult(answer with { Method = solved.Method }, Literal.None);
    }
}
