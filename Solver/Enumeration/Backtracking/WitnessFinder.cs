using SatCluster.Solver.Engines;
using SatCluster.Solver.Engines.Cdcl;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;

namespace SatCluster.Solver.Enumeration.Backtracking;

/// <summary>
/// Finds a model that extends the trail. The next model is mostly close to the last, so plain backtracking from the
/// last one's values goes first, for about as long as a call of the CDCL engine takes. The engine then gets the path
/// as assumptions, and never a blocking clause.
/// </summary>
internal sealed class WitnessFinder(ClauseIndex index, PathTrail trail, MemoryBudget memory) : IDisposable
{
    private const long LeastTicks = 1000;

    // For each level of the backtracking, its place in the scope; complemented once its second value is tried.
    private readonly int[] _places = new int[index.VariableCount];
    private readonly long _mostPatience = LeastTicks + (4L * index.Problem.Clauses.LiteralCount);
    private long _patience = LeastTicks;
    private CdclSolver? _engine;

    /// <summary>The latest model, by variable.</summary>
    public bool[] Witness { get; } = new bool[index.VariableCount];

    /// <summary>Whether the latest search was too hard for plain backtracking.</summary>
    public bool NeededEngine { get; private set; }

    /// <summary>
    /// Gives the witness new values for <paramref name="scope"/>, which must be whole components; the others must
    /// have a model. The trail must have no conflict, and is left as it was.
    /// </summary>
    /// <returns>Unknown if the trail's ticks reach the limit first.</returns>
    public Verdict Find(ReadOnlySpan<Variable> scope, long tickLimit, CancellationToken cancellation)
    {
        int level = trail.Level;
        Verdict verdict = Backtrack(scope, cancellation);
        if (verdict == Verdict.Satisfiable)
        {
            ReadOnlySpan<sbyte> values = trail.Values;
            foreach (Variable variable in scope)
                Witness[variable.Index] = values[variable.Positive.Code] > 0;
            trail.Ticks += 1 + (scope.Length >> 1);
        }

        trail.Backtrack(level);
        NeededEngine = verdict == Verdict.Unknown;
        return NeededEngine ? AskEngine(scope, tickLimit, cancellation) : verdict;
    }

    public void Dispose() => _engine?.Dispose();

    private Verdict Backtrack(ReadOnlySpan<Variable> scope, CancellationToken cancellation)
    {
        long tickLimit = trail.Ticks + _patience;
        int floor = trail.Level, depth = 0;
        for (int place = 0; place < scope.Length; place++)
        {
            if (trail.IsAssigned(scope[place]))
                continue;

            cancellation.ThrowIfCancellationRequested();
            _places[depth++] = place;
            Literal decision = scope[place].WithValue(Witness[scope[place].Index]);
            while (!trail.Decide(decision))
            {
                while (depth > 0 && _places[depth - 1] < 0)
                    depth--;
                if (depth == 0)
                    return Verdict.Unsatisfiable;
                if (trail.Ticks > tickLimit)
                    return Verdict.Unknown;

                place = _places[depth - 1];
                _places[depth - 1] = ~place;
                decision = ~trail.Decisions[floor + depth - 1];
                trail.Backtrack(floor + depth - 1);
            }
        }

        return Verdict.Satisfiable;
    }

    private Verdict AskEngine(ReadOnlySpan<Variable> scope, long tickLimit, CancellationToken cancellation)
    {
        _engine ??= new CdclSolver(index.Problem.Clauses, new EngineOptions(), memory, log: null, exchange: null);
        long before = _engine.Ticks;
        Answer answer = _engine.Solve(trail.Decisions, Math.Max(LeastTicks, tickLimit - trail.Ticks), cancellation);
        cancellation.ThrowIfCancellationRequested();

        long cost = _engine.Ticks - before + (4L * trail.Level) + (answer.Model?.Length ?? 0);
        trail.Ticks += cost;
        _patience += (Math.Min(cost, _mostPatience) - _patience) / 8;
        if (answer.Model is { } model)
        {
            foreach (Variable variable in scope)
                Witness[variable.Index] = model[variable.Index];
        }

        return answer.Verdict;
    }
}
