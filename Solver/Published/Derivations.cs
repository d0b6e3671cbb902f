using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;
using SatCluster.Solver.Proofs;

namespace SatCluster.Solver.Published;

/// <summary>
/// Lets a procedure reason as if there were no assumptions. It cites clauses and derives one from them by unit
/// propagation; the step is logged with the negations of the assumptions that those clauses rest on.
/// </summary>
internal sealed class Derivations(Literal[] assumptions, IProofLog? log, NativeHeap heap)
{
    private readonly NativeList<long> _hints = new(heap);
    private readonly NativeList<Literal> _clause = new(heap);
    private readonly NativeList<Literal> _negatedHypotheses = new(heap);
    private readonly Stack<Scope> _enclosing = new();
    private Scope _scope;
    private ulong _used;

    /// <summary>Whether a proof or the failed assumptions are wanted. If not, citing and deriving do nothing.</summary>
    public bool AreWanted { get; private set; } = log is not null || assumptions.Length > 0;

    /// <summary>With the new clause false, each cited clause must be unit in turn, and the last false.</summary>
    public void Cite(Premise premise)
    {
        if (!AreWanted)
            return;

        _hints.Add(premise.Id);
        _used |= premise.Assumptions;
    }

    public Premise Derive(ReadOnlySpan<Literal> clause)
    {
        if (!AreWanted)
            return default;

        var derived = new Premise(log?.Add(Widen(clause, _used), _hints.Span) ?? 0, _used);
        ForgetCitations();
        return derived;
    }

    /// <summary>
    /// Until <see cref="Discharge"/>, every step supposes that <paramref name="falsified"/> is false, and starts by
    /// citing what has been cited so far. So the empty clause, derived in between, proves that clause.
    /// </summary>
    public void Suppose(ReadOnlySpan<Literal> falsified)
    {
        _negatedHypotheses.AddRange(falsified);
        _enclosing.Push(_scope);
        _scope = new Scope(_negatedHypotheses.Count, _hints.Count, _used);
    }

    public void Discharge()
    {
        _scope = _enclosing.Pop();
        _negatedHypotheses.Resize(_scope.Hypotheses);
        ForgetCitations();
    }

    /// <summary>For a procedure that starts to guess, and so can no longer refute.</summary>
    public void Abandon() => AreWanted = false;

    /// <summary>The negations of the assumptions that the empty clause rests on.</summary>
    public ProvenClause Conclude(Premise emptyClause)
    {
        Cite(emptyClause);
        Premise conclusion = Derive([]);
        return new ProvenClause(Widen([], conclusion.Assumptions).ToArray(), conclusion.Id, log?.Clock ?? 0);
    }

    private void ForgetCitations()
    {
        _hints.Resize(_scope.Hints);
        _used = _scope.Used;
    }

    private ReadOnlySpan<Literal> Widen(ReadOnlySpan<Literal> clause, ulong used)
    {
        _clause.Clear();
        _clause.AddRange(clause);
        _clause.AddRange(_negatedHypotheses.Span);
        for (int index = 0; used != 0 && index < assumptions.Length; index++)
        {
            if ((used & Premise.BitOf(index)) != 0)
                _clause.Add(~assumptions[index]);
        }

        return _clause.Span;
    }

    private readonly record struct Scope(int Hypotheses, int Hints, ulong Used);
}
