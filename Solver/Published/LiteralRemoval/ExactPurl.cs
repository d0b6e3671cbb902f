using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;

namespace SatCluster.Solver.Published.LiteralRemoval;

/// <summary>
/// PURL(F, k) of Portillo and Rodrigues, to its fixpoint and in the paper's order. A literal is removed from its clause
/// when F, with that literal true and the rest of the clause false, is refuted by PURL(·, k - 1); level 0 is unit
/// propagation. As in their section 6.1, a unit clause is assigned at once, and the clauses that it satisfies are not
/// tested again. The result is logically equivalent to F.
/// </summary>
internal sealed class ExactPurl
{
    /// <summary>The largest k. The time is exponential in k, and the depth of recursion is k.</summary>
    public const int MaxLevel = 256;

    private readonly ClauseSet _input;
    private readonly ProcedureRun _run;
    private readonly ExactPurlProbe _probe;
    private readonly NativeList<int> _units;
    private readonly NativeList<Literal> _draft;

    // Only what is done to the formula itself is counted and told, not the work inside a test.
    private readonly bool _isOutermost;
    private readonly TraceWriter? _trace;

    // Holds what is left of the formula during a test above level 0.
    private ExactPurl? _inner;

    public ExactPurl(ProperClauses input, ProcedureRun run)
        : this(input.Clauses, run, isOutermost: true)
    {
        for (int clause = 0; clause < _input.Count; clause++)
        {
            run.Meter.Spend();
            if (_input[clause].Length == 1)
                _units.Add(Clauses.Count);
            if (_input[clause].IsEmpty)
                EmptyClause ??= input.PremiseOf(clause);
            else
                Clauses.Add(_input[clause], input.PremiseOf(clause));
        }

        Clauses.Index();
    }

    private ExactPurl(ClauseSet input, ProcedureRun run, bool isOutermost)
    {
        _input = input;
        _run = run;
        _isOutermost = isOutermost;
        _trace = isOutermost ? run.Trace : null;
        Clauses = new ExactPurlClauses(input, run);
        _probe = new ExactPurlProbe(Clauses, run);
        _units = new NativeList<int>(run.Heap);
        _draft = new NativeList<Literal>(run.Heap);
    }

    private enum Finding
    {
        Refuted,
        Open,

        /// <summary>There is a model. It ends all enclosing tests at once, as nothing sound can refute them.</summary>
        Satisfiable,
    }

    public ExactPurlClauses Clauses { get; }

    /// <summary>Set once the clauses are refuted.</summary>
    public Premise? EmptyClause { get; private set; }

    /// <summary>
    /// The clauses that are no tautologies, in order, less their removable and repeated literals; or just the empty
    /// clause. One that a unit satisfies becomes that unit.
    /// </summary>
    public static ClauseSet Simplify(ClauseSet clauses, int k, CancellationToken cancellation = default)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(k, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(k, MaxLevel);
        using var run = new ProcedureRun([], long.MaxValue, null, cancellation);
        var purl = new ExactPurl(new ProperClauses(clauses, run), run);
        purl.Reduce(k);

        var result = new ClauseSetBuilder();
        if (purl.EmptyClause is not null)
            result.Add([]);
        for (int clause = 0; purl.EmptyClause is null && clause < purl.Clauses.Count; clause++)
        {
            run.Meter.Spend();
            result.Add(purl.Clauses[clause].IsEmpty ? [purl.Clauses.SatisfierOf(clause)] : purl.Clauses[clause]);
        }

        return result.Build(clauses.VariableCount);
    }

    /// <summary>Replaces the clauses with PURL(F, k).</summary>
    public void Reduce(int k) => RemoveLiterals(k);

    /// <summary>Makes a literal true. <see cref="Reduce"/> then propagates the units that this leaves.</summary>
    public void Assign(Literal literal, Premise unit)
    {
        while (Clauses.EntriesOf(literal) is [.., var satisfied])
            Clauses.Satisfy(satisfied.Clause, literal);
        while (EmptyClause is null && Clauses.EntriesOf(~literal) is [.., { Clause: var clause }])
        {
            int at = Clauses[clause].IndexOf(~literal);
            _run.Derivations.Cite(unit);
            _run.Derivations.Cite(Clauses.PremiseOf(clause));
            Remove(clause, at, _run.Derivations.Derive(RestOf(clause, at)));
        }
    }

    private Finding RemoveLiterals(int level)
    {
        if (!PropagateUnits())
            return Finding.Refuted;

        // Going round until every clause has been tested since the last change gives what whole passes would.
        int unchanged = 0;
        for (int clause = 0; unchanged < Clauses.Count; clause = clause + 1 == Clauses.Count ? 0 : clause + 1)
        {
            _run.Meter.Spend();
            unchanged++;
            for (int at = 0; at < Clauses[clause].Length; at++)
            {
                Finding finding = Test(clause, at, level - 1);
                if (finding == Finding.Satisfiable && !_isOutermost)
                    return finding;
                if (finding != Finding.Refuted)
                    continue;
                if (!PropagateUnits())
                    return Finding.Refuted;

                unchanged = 0;
                at--;
            }
        }

        return Clauses.OpenCount == 0 ? Finding.Satisfiable : Finding.Open;
    }

    /// <summary>Removes a literal if PURL at a level refutes it true with the rest of its clause false.</summary>
    private Finding Test(int clause, int at, int level)
    {
        Count(Rule.Test);
        if (level == 0 && _probe.IsKnownToPass(clause, at))
            return Finding.Open;

        int conflict = _probe.Propagate(clause, at);
        if (conflict == ExactPurlProbe.NoClause && level == 0)
        {
            _probe.Undo(passed: true);
            return Finding.Open;
        }

        if (_run.Derivations.AreWanted)
            _probe.CiteReasons();
        _run.Derivations.Suppose(RestOf(clause, at));
        (Finding finding, Premise rest) = conflict == ExactPurlProbe.NoClause ? TestInside(level) : Refute(conflict);
        _run.Derivations.Discharge();
        if (finding == Finding.Refuted && _trace is not null)
            Trace(_trace, clause, at, conflict, level);
        _probe.Undo(passed: false);
        if (finding == Finding.Refuted)
        {
            Count(Rule.Removal);
            Remove(clause, at, rest);
        }

        return finding;
    }

    private (Finding, Premise) Refute(int conflict)
    {
        _run.Derivations.Cite(Clauses.PremiseOf(conflict));
        return (Finding.Refuted, _run.Derivations.Derive([]));
    }

    private (Finding, Premise) TestInside(int level)
    {
        ExactPurl inner = _inner ??= new ExactPurl(_input, _run, isOutermost: false);
        inner.EmptyClause = null;
        inner.Clauses.Clear();
        for (int clause = 0; clause < Clauses.Count; clause++)
        {
            _run.Meter.Spend();
            bool isOpen = !Clauses[clause].IsEmpty;
            _draft.Clear();
            foreach (Literal literal in Clauses[clause])
            {
                isOpen &= !_probe.IsTrue(literal);
                if (!_probe.IsFalse(literal))
                    _draft.Add(literal);
            }

            if (isOpen)
                inner.Clauses.Add(_draft.Span, Clauses.PremiseOf(clause));
        }

        inner.Clauses.Index();
        return (inner.RemoveLiterals(level), inner.EmptyClause ?? default);
    }

    private bool PropagateUnits()
    {
        for (int next = 0; next < _units.Count && EmptyClause is null; next++)
        {
            if (Clauses[_units[next]] is not [var unit])
                continue;

            Count(Rule.Unit);
            _trace?.SayUnit(unit, _input[_units[next]]);
            Assign(unit, Clauses.PremiseOf(_units[next]));
        }

        _units.Clear();
        return EmptyClause is null;
    }

    private void Remove(int clause, int at, Premise rest)
    {
        if (Clauses[clause].Length == 1)
        {
            _trace?.SayConflict(_input[clause]);
            EmptyClause = rest;
        }
        else if (Clauses[clause].Length == 2)
        {
            _units.Add(clause);
        }

        Clauses.RemoveAt(clause, at);
        Clauses.PremiseOf(clause) = rest;
    }

    /// <summary>A clause without one of its literals, for the proof alone.</summary>
    private ReadOnlySpan<Literal> RestOf(int clause, int at)
    {
        if (!_run.Derivations.AreWanted)
            return [];

        _draft.Clear();
        _draft.AddRange(Clauses[clause][..at]);
        _draft.AddRange(Clauses[clause][(at + 1)..]);
        return _draft.Span;
    }

    private void Count(Rule rule)
    {
        if (_isOutermost)
            _run.Fire(rule);
    }

    private void Trace(TraceWriter trace, int clause, int at, int conflict, int level)
    {
        int length = Clauses[clause].Length;
        ReadOnlySpan<Literal> units = _probe.Trail[length..];
        string implied = units.IsEmpty ? "," : $", {trace.Assignment(units)} follows and";
        string ending = conflict == ExactPurlProbe.NoClause
            ? $"PURL at level {level} refutes what is left"
            : $"{trace.Clause(Clauses[conflict])} is false";
        trace.Say(
            $"removal of {trace.Name(Clauses[clause][at])} from {trace.Clause(Clauses[clause])}: " +
            $"under {trace.Assignment(_probe.Trail[..length])}{implied} {ending}");
    }
}
