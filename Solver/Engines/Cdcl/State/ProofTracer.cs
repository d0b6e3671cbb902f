using System.Runtime.CompilerServices;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;
using SatCluster.Solver.Proofs;

namespace SatCluster.Solver.Engines.Cdcl.State;

/// <summary>
/// Turns derivations over inner literals into proof steps. Hints gather until a clause is derived from them. Without
/// a log every call does nothing, and every id is 0.
/// </summary>
internal sealed class ProofTracer(EngineState state, IProofLog? log)
{
    private readonly Trail _trail = state.Trail;
    private readonly ClauseArena _arena = state.Arena;
    private readonly VariableMap _variables = state.Variables;
    private readonly NativeList<long> _hints = new(state.Heap);
    private readonly NativeList<Literal> _outer = new(state.Heap);
    private readonly NativeList<long> _unitIds = new(state.Heap);
    private readonly NativeList<int> _stack = new(state.Heap);
    private readonly VariableTable<int>? _visits = log is null ? null : new(state.Space);
    private int _visit;

    public bool IsOn => log is not null;

    public long Clock => log?.Clock ?? 0;

    /// <inheritdoc cref="IProofLog.Observe"/>
    public void Observe(long clock) => log?.Observe(clock);

    /// <inheritdoc cref="IProofLog.Admit"/>
    public long Admit(ReadOnlySpan<Literal> outerClause, long id) => log?.Admit(outerClause, id) ?? id;

    public long UnitIdOf(Variable outer) => IsOn ? _unitIds[outer.Index] : 0;

    public void SetUnitId(Variable outer, long id)
    {
        if (!IsOn)
            return;

        _unitIds.Resize(_variables.OuterCount);
        _unitIds[outer.Index] = id;
    }

    public void Hint(long id)
    {
        if (IsOn)
            _hints.Add(id);
    }

    public void Hint(ClauseRef clause) => Hint(_arena.IdOf(clause));

    /// <summary>Cites the unit clause that fixed this literal's variable.</summary>
    public void HintUnit(Literal fixedLiteral)
    {
        if (IsOn)
            _hints.Add(_unitIds[_variables.ToOuter(fixedLiteral).Variable.Index]);
    }

    public long Derive(ReadOnlySpan<Literal> clause)
    {
        if (log is null)
            return 0;

        _outer.Clear();
        foreach (Literal literal in clause)
            _outer.Add(_variables.ToOuter(literal));
        return DeriveOuter(_outer.Span);
    }

    /// <summary>Derives a clause over outer literals, which need have no inner ones.</summary>
    public long DeriveOuter(ReadOnlySpan<Literal> clause)
    {
        long id = log?.Add(clause, _hints.Span) ?? 0;
        _hints.Clear();
        return id;
    }

    /// <summary>Derives the resolvent of two clauses, or any clause that contains it but not the pivot.</summary>
    public long Resolve(ReadOnlySpan<Literal> resolvent, ClauseRef first, ClauseRef second)
    {
        Hint(first);
        Hint(second);
        return Derive(resolvent);
    }

    /// <summary>
    /// Derives a clause that cuts every path in the implication graph from the decisions to the conflict. It reads
    /// the hints off the trail, so minimisation, shrinking and probing need no bookkeeping of their own.
    /// </summary>
    public long DeriveFromTrail(ReadOnlySpan<Literal> clause, ClauseRef conflict)
    {
        if (_visits is null)
            return 0;

        if (++_visit == int.MaxValue)
        {
            _visits.Clear();
            _visit = 1;
        }

        foreach (Literal literal in clause)
            _visits[literal.Variable] = _visit;
        HintReasons(_visits, conflict);
        Hint(conflict);
        return Derive(clause);
    }

    /// <summary>
    /// Depth first; a complemented entry on the stack is a reason whose own reasons are already hinted.
    /// </summary>
    private void HintReasons(VariableTable<int> visits, ClauseRef conflict)
    {
        NativeList<int> stack = _stack;
        VariableTable<AssignmentInfo> assignments = _trail.Assignments;
        int visit = _visit;
        PushUnvisited(visits, conflict);
        while (stack.Count > 0)
        {
            int entry = stack.Pop();
            if (entry < 0)
            {
                _hints.Add(_arena.IdOf(new ClauseRef(~entry)));
                continue;
            }

            var variable = new Variable(entry);
            if (visits[variable] == visit)
                continue;

            visits[variable] = visit;
            ref AssignmentInfo assignment = ref assignments[variable];
            Watch reason = assignment.Reason;
            if (assignment.Level == 0)
            {
                HintUnit(variable.Positive);
                continue;
            }

            stack.Add(~reason.Clause.Offset);
            if (reason.IsBinary)
                stack.Add(reason.Blocker.Variable.Index);
            else
                PushUnvisited(visits, reason.Clause);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void PushUnvisited(VariableTable<int> visits, ClauseRef clause)
    {
        // Branch-free: whether a variable was visited is close to a coin toss.
        Span<Literal> literals = _arena[clause].Literals;
        NativeList<int> stack = _stack;
        int count = stack.Count, visit = _visit;
        stack.Resize(count + literals.Length);
        foreach (Literal literal in literals)
        {
            stack[count] = literal.Variable.Index;
            count += visits[literal.Variable] != visit ? 1 : 0;
        }

        stack.Resize(count);
    }
}
