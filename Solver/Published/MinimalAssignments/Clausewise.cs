using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;

namespace SatCluster.Solver.Published.MinimalAssignments;

/// <summary>
/// The procedure of Bagais, Junaidu and Abdullahi. It keeps every minimal partial assignment that satisfies the clauses
/// so far, and never backtracks. After the last clause these are the formula's prime implicants.
/// </summary>
internal sealed class Clausewise(ProperClauses input, ProcedureRun run)
{
    private readonly MinimalityTest _minimality = new(input.Clauses, run);
    private readonly NativeList<int> _unsatisfying = new(run.Heap);
    private AssignmentList _current = new(run.Heap);
    private AssignmentList _next = new(run.Heap);
    private ulong _assumptionsUsed;

    /// <summary>
    /// The prime implicants of the clauses together with the assumptions, each sorted by variable. All the work is
    /// done before the first one comes.
    /// </summary>
    /// <param name="clauses">Any clauses.</param>
    /// <param name="assumptions">No two may share a variable.</param>
    /// <param name="memoryLimit">In bytes; null for <see cref="ProcedureRun.DefaultMemoryLimit"/>.</param>
    /// <param name="cancellation">Ends the work with an exception.</param>
    /// <exception cref="MemoryLimitException">The assignments outgrow the limit.</exception>
    public static IEnumerable<Literal[]> PrimeImplicants(
        ClauseSet clauses, Literal[] assumptions, long? memoryLimit, CancellationToken cancellation)
    {
        using var own =
            new ProcedureRun(assumptions, memoryLimit ?? ProcedureRun.DefaultMemoryLimit(clauses), null, cancellation);
        AssignmentList implicants = new Clausewise(new ProperClauses(clauses, own), own).FindImplicants();
        for (int index = 0; index < implicants.Count; index++)
        {
            own.Meter.Spend();
            Literal[] implicant = [.. implicants[index], .. assumptions];
            if (assumptions.Length > 0)
                Array.Sort(implicant);
            yield return implicant;
        }
    }

    public Outcome Solve()
    {
        AssignmentList implicants = FindImplicants();
        if (implicants.Count == 0)
            return Outcome.Refuted(new Premise(0, _assumptionsUsed));

        for (int index = 0; run.Trace is { } trace && index < implicants.Count; index++)
        {
            run.Meter.Spend();
            trace.Say($"prime implicant {trace.Assignment(implicants[index])}");
        }

        bool[] model = new bool[input.Clauses.VariableCount];
        foreach (Literal literal in implicants[0])
            model[literal.Variable.Index] = !literal.IsNegative;
        return Outcome.Satisfied(model);
    }

    private AssignmentList FindImplicants()
    {
        _current.Add([]);
        bool[] isDistinct = FindDistinctClauses();
        foreach (bool distinct in (ReadOnlySpan<bool>)[true, false])
        {
            for (int clause = 0; clause < isDistinct.Length && _current.Count > 0; clause++)
            {
                if (isDistinct[clause] == distinct)
                    Satisfy(clause, distinct);
            }
        }

        return _current;
    }

    /// <summary>Picks, in order, each clause that shares no literal with those picked before.</summary>
    private bool[] FindDistinctClauses()
    {
        bool[] isDistinct = run.NewArray<bool>(input.Clauses.Count);
        bool[] isTaken = run.NewArray<bool>(2 * input.Clauses.VariableCount);
        for (int clause = 0; clause < isDistinct.Length; clause++)
        {
            run.Meter.Spend();
            isDistinct[clause] = true;
            foreach (Literal literal in input.Clauses[clause])
                isDistinct[clause] &= !isTaken[literal.Code];
            foreach (Literal literal in isDistinct[clause] ? input.Clauses[clause] : [])
                isTaken[literal.Code] = true;
        }

        return isDistinct;
    }

    private void Satisfy(int index, bool isDistinct)
    {
        ReadOnlySpan<Literal> clause = input.Clauses[index];
        TraceWriter? trace = run.Trace;
        run.Fire(Rule.Distinct, isDistinct ? 1 : 0);
        trace?.Say($"{(isDistinct ? "distinct clause" : "clause")} {trace.Clause(clause)}");
        trace?.Depth = 1;

        KeepAgreeing(clause);
        for (int start = 0; start < clause.Length; start += MinimalityTest.Width)
        {
            ReadOnlySpan<Literal> part = clause.Slice(start, Math.Min(MinimalityTest.Width, clause.Length - start));
            _minimality.Focus(part);
            foreach (int assignment in _unsatisfying)
                Extend(_current[assignment], part);
            _minimality.Unfocus(part);
        }

        _minimality.Include(index);
        _assumptionsUsed |= input.PremiseOf(index).Assumptions;
        (_current, _next) = (_next, _current);
        trace?.Say($"assignments now: {_current.Count}");
        trace?.Depth = 0;
    }

    private void KeepAgreeing(ReadOnlySpan<Literal> clause)
    {
        _next.Clear();
        _unsatisfying.Clear();
        for (int index = 0; index < _current.Count; index++)
        {
            ReadOnlySpan<Literal> assignment = _current[index];
            run.Meter.Spend(1 + (assignment.Length >> 4));
            int at = 0;
            while (at < clause.Length && assignment.BinarySearch(clause[at]) < 0)
                at++;
            if (at == clause.Length)
            {
                _unsatisfying.Add(index);
                continue;
            }

            Note(Rule.Agree, assignment, clause[at]);
            _next.Add(assignment);
        }
    }

    private void Extend(ReadOnlySpan<Literal> assignment, ReadOnlySpan<Literal> literals)
    {
        ulong subsumed = _minimality.FindSubsumed(assignment);
        for (int at = 0; at < literals.Length; at++)
        {
            run.Meter.Spend(1 + (assignment.Length >> 4));
            Rule rule = assignment.BinarySearch(~literals[at]) >= 0 ? Rule.Disagree
                : (subsumed >> at & 1) != 0 ? Rule.Subsumed
                : Rule.Neutral;
            Note(rule, assignment, literals[at]);
            if (rule == Rule.Neutral)
                _next.Add(assignment, literals[at]);
        }
    }

    private void Note(Rule rule, ReadOnlySpan<Literal> assignment, Literal literal)
    {
        run.Fire(rule);
        if (run.Trace is { } trace)
            trace.Say(Describe(rule, trace.Assignment(assignment), trace.Name(literal)));
    }

    private static string Describe(Rule rule, string assignment, int literal) => rule switch
    {
        Rule.Agree => $"agree: {assignment} has {literal}, and stays",
        Rule.Disagree => $"disagree: {assignment} cannot take {literal}",
        Rule.Subsumed => $"subsumed: {assignment} with {literal} would contain another assignment",
        _ => $"neutral: {assignment} takes {literal}",
    };
}
