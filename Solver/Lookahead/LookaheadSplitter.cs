using SatCluster.Solver.Formulas;
using SatCluster.Solver.Memory;

namespace SatCluster.Solver.Lookahead;

/// <summary>
/// Chooses the variable that splits a cube, as in cube-and-conquer (Heule, Kullmann, Wieringa and Biere, 2011): it
/// tries both values of some candidates, and prefers the largest product of their effects, which simplifies both
/// halves and keeps them even. It only advises, so nothing here can make an answer wrong.
/// </summary>
internal sealed class LookaheadSplitter : IDisposable
{
    // Implied literals count a little, so that a formula of mostly binary clauses has a measure too.
    private const double ImpliedLiteralWeight = 0.1;

    private readonly ClauseSet _clauses;
    private readonly MemoryBudget _memory;
    private readonly LookaheadTrail _trail;
    private readonly LiteralWeights _weights;
    private readonly List<(Literal Branch, double Score)> _scored = [];
    private long _bytes;

    // The trail up to here holds in every cube, and stays.
    private int _fixedCount;
    private bool _isContradictory;

    public LookaheadSplitter(ClauseSet clauses, MemoryBudget memory, CancellationToken cancellation)
    {
        _bytes = (4L * clauses.LiteralCount) + (22L * clauses.VariableCount);
        memory.Take(_bytes);
        _clauses = clauses;
        _memory = memory;
        _trail = new LookaheadTrail(clauses, cancellation);
        _weights = new LiteralWeights(clauses, _trail);
        for (int index = 0; index < clauses.Count && !_isContradictory; index++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (clauses[index].Length <= 1)
                _isContradictory = clauses[index].IsEmpty || !AssumeAll(clauses[index], cancellation);
        }

        _fixedCount = _trail.Count;
    }

    public long Ticks => _trail.Ticks + _weights.Ticks;

    /// <summary>Chooses a variable that neither the units nor the assumptions name.</summary>
    /// <param name="units">Literals that hold in every cube.</param>
    /// <param name="assumptions">The user's assumptions and the cube.</param>
    /// <param name="tickBudget">No further candidate is tried once the looks have cost this much.</param>
    /// <param name="cancellation">After it has ended a call, the splitter can only be disposed.</param>
    public SplitChoice Choose(
        ReadOnlySpan<Literal> units, ReadOnlySpan<Literal> assumptions, long tickBudget, CancellationToken cancellation)
    {
        _trail.Backtrack(_fixedCount);
        _isContradictory = _isContradictory || !AssumeAll(units, cancellation);
        _fixedCount = _trail.Count;
        if (_isContradictory || !AssumeAll(assumptions, cancellation))
            return new SplitChoice(Literal.None, IsDoomed: true);

        Variable[] candidates = _weights.Preselect(cancellation);
        return LookAt(candidates, Ticks + tickBudget, cancellation);
    }

    public void Dispose()
    {
        _memory.Release(_bytes);
        _bytes = 0;
    }

    private bool AssumeAll(ReadOnlySpan<Literal> literals, CancellationToken cancellation)
    {
        foreach (Literal literal in literals)
        {
            // An engine may have fixed variables of its own.
            if (literal.Variable.Index < _clauses.VariableCount && !_trail.Assume(literal, cancellation))
                return false;
        }

        return true;
    }

    private SplitChoice LookAt(Variable[] candidates, long tickLimit, CancellationToken cancellation)
    {
        _scored.Clear();
        Literal fallback = Literal.None;
        foreach (Variable variable in candidates)
        {
            if (!_trail.IsFree(variable.Positive))
                continue;

            double? positive = Look(variable.Positive, cancellation);
            double? negative = Look(variable.Negative, cancellation);
            if (positive is { } up && negative is { } down)
            {
                _scored.Add((variable.WithValue(up <= down), up * down));
            }
            else
            {
                // A failed literal makes a lopsided split. Its negation sharpens the remaining looks instead.
                fallback = variable.WithValue(positive is not null);
                if (!_trail.Assume(fallback, cancellation))
                    return new SplitChoice(fallback, IsDoomed: true);
            }

            if (Ticks >= tickLimit)
                break;
        }

        return new SplitChoice(BestStillFree(fallback), IsDoomed: false);
    }

    /// <summary>How much the literal simplifies the cube, or null if it fails.</summary>
    private double? Look(Literal literal, CancellationToken cancellation)
    {
        int before = _trail.Count;
        double? effect = _trail.Assume(literal, cancellation)
            ? _weights.OfShortenedClauses() + (ImpliedLiteralWeight * (_trail.Count - before))
            : null;
        _trail.Backtrack(before);
        return effect;
    }

    private Literal BestStillFree(Literal fallback)
    {
        (Literal Branch, double Score) best = (fallback, 0);
        foreach ((Literal Branch, double Score) candidate in _scored)
        {
            if (candidate.Score > best.Score && _trail.IsFree(candidate.Branch))
                best = candidate;
        }

        return best.Branch;
    }
}
