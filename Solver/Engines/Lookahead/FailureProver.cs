using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;
using SatCluster.Solver.Proofs;

namespace SatCluster.Solver.Engines.Lookahead;

/// <summary>
/// Proves what the lanes found. They keep no reasons, so each failure is replayed on the trail, whose propagation is at
/// least as strong. No step needs a literal of an autarky: every clause that such a literal falsifies is satisfied.
/// </summary>
internal sealed class FailureProver
{
    private readonly LinkedClauses _clauses;
    private readonly DecisionTrail _trail;
    private readonly DenseNames _names;
    private readonly IProofLog _log;
    private readonly NativeList<bool> _isSeen;
    private readonly NativeList<Literal> _lemma;
    private readonly NativeList<Literal> _outer;
    private readonly NativeList<long> _hints;
    private readonly NativeList<Literal> _assumed;

    public FailureProver(NativeHeap heap, LinkedClauses clauses, DecisionTrail trail, DenseNames names, IProofLog log)
    {
        (_clauses, _trail, _names, _log) = (clauses, trail, names, log);
        (_isSeen, _lemma, _outer, _hints, _assumed) = (new(heap), new(heap), new(heap), new(heap), new(heap));
        _isSeen.Reset(names.Count);
        log.Register(clauses);
    }

    /// <summary>Makes each failed literal false, with a proved reason. See <see cref="Lanes.Failures"/>.</summary>
    public void Replay(ReadOnlySpan<Literal> failures)
    {
        int skipped = 0;
        foreach (Literal literal in failures)
        {
            if (literal == Literal.None)
            {
                if (skipped == 0)
                    Conclude(_assumed.Pop());
                else
                    skipped--;
            }
            else if (skipped > 0 || _trail.HasConflict || _trail.ValueOf(literal) == DecisionTrail.False)
            {
                skipped++;
            }
            else if (_trail.ValueOf(literal) == DecisionTrail.True)
            {
                _assumed.Add(Literal.None);
            }
            else
            {
                _assumed.Add(literal);
                _trail.Decide(literal);
            }
        }
    }

    /// <summary>The negation of the decisions that the trail's conflict needs.</summary>
    public ProvenClause Explain()
    {
        long id = Derive(_trail.Clashing, firstResolved: 0);
        return new ProvenClause(_outer.Span.ToArray(), id, _log.Clock);
    }

    private void Conclude(Literal assumed)
    {
        if (!_trail.HasConflict)
            throw new InvalidOperationException("A literal that failed in lookahead does not fail on the trail.");
        if (assumed == Literal.None)
            return;

        long id = Derive(assumed, _trail.LevelStart + 1);
        _trail.Backtrack(_trail.Level - 1);
        _trail.Imply(~assumed, _clauses.Add(_lemma.Span, id));
    }

    /// <summary>
    /// Resolves the conflict with the reasons from that position of the trail on. The lemma is the negation of the
    /// assumed literal, if any, and of the others that are left.
    /// </summary>
    private long Derive(Literal assumed, int firstResolved)
    {
        _lemma.Clear();
        _hints.Clear();
        if (assumed != Literal.None)
        {
            _isSeen[assumed.Variable.Index] = true;
            _lemma.Add(~assumed);
        }

        int pending = Resolve(_trail.Conflict, firstResolved);
        for (int position = _trail.Literals.Length - 1; pending > 0; position--)
        {
            Variable variable = _trail.Literals[position].Variable;
            if (!_isSeen[variable.Index] || variable == assumed.Variable || IsKept(variable, firstResolved))
                continue;

            pending += Resolve(_trail.ReasonOf(variable), firstResolved) - 1;
            _isSeen[variable.Index] = false;
        }

        _outer.Clear();
        foreach (Literal literal in _lemma)
        {
            _isSeen[literal.Variable.Index] = false;
            _outer.Add(_names.ToOuter(literal));
        }

        _hints.Span.Reverse();
        return _log.Add(_outer.Span, _hints.Span);
    }

    /// <summary>Returns how many literals the clause leaves to be resolved.</summary>
    private int Resolve(int clause, int firstResolved)
    {
        if (clause < 0)
            throw new InvalidOperationException("A refutation in lookahead rests on a literal with no reason.");

        int added = 0;
        _hints.Add(_clauses.IdOf(clause));
        foreach (Literal literal in _clauses[clause])
        {
            if (_isSeen[literal.Variable.Index])
                continue;

            _isSeen[literal.Variable.Index] = true;
            if (IsKept(literal.Variable, firstResolved))
                _lemma.Add(literal);
            else
                added++;
        }

        return added;
    }

    private bool IsKept(Variable variable, int firstResolved) =>
        _trail.PositionOf(variable) < firstResolved || _trail.ReasonOf(variable) == DecisionTrail.Decided;
}
