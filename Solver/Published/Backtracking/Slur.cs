using SatCluster.Solver.Formulas.Clauses;

namespace SatCluster.Solver.Published.Backtracking;

/// <summary>
/// Single lookahead unit resolution: propagates both values of a variable, keeps one that meets no conflict, and never
/// goes back. It takes the first literal of the first open clause, and prefers that literal true.
/// </summary>
internal sealed class Slur(ProperClauses input, ProcedureRun run)
{
    private readonly CountedFormula _formula = new(input.Clauses, run);

    public Outcome Solve()
    {
        if (!_formula.Propagate())
        {
            var refutation = new TreeRefutation(input, _formula, run);
            refutation.OnConflict();
            return Outcome.Refuted(refutation.Latest);
        }

        for (int clause = 0; _formula.OpenClauses > 0; clause++)
        {
            run.Meter.Spend();
            while (_formula.IsOpen(clause))
            {
                Literal literal = _formula.FirstUnassigned(clause);
                if (!TryDecide(literal))
                {
                    int variable = run.Names.ToDimacs(literal.Variable.Positive);
                    return Outcome.GaveUp($"both values of variable {variable} lead to a conflict");
                }
            }
        }

        run.Trace?.Say("every clause is satisfied");
        return Outcome.Satisfied(_formula.ToModel());
    }

    private bool TryDecide(Literal literal)
    {
        int assigned = _formula.Assignment.Count;
        run.Fire(Rule.Lookahead);
        bool negationHolds = Holds(~literal, "lookahead: try");
        _formula.Backtrack(assigned);
        bool holds = Holds(literal, "lookahead: try");
        if (!holds && !negationHolds)
            return false;

        run.Fire(holds && negationHolds ? Rule.Choice : Rule.Forced);
        if (holds)
        {
            run.Trace?.Say($"{(negationHolds ? "choice" : "forced")}: keep {run.Trace.Name(literal)}");
            return true;
        }

        _formula.Backtrack(assigned);
        return Holds(~literal, "forced: go back to");
    }

    private bool Holds(Literal literal, string step)
    {
        TraceWriter? trace = run.Trace;
        trace?.Say($"{step} {trace.Name(literal)}");
        trace?.Depth = 1;
        _formula.Assign(literal);
        if (!_formula.Propagate())
        {
            run.Fire(Rule.Conflict);
            trace?.SayConflict(input.Clauses[_formula.Conflict]);
        }

        trace?.Depth = 0;
        return !_formula.HasConflict;
    }
}
