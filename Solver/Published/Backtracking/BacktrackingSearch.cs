using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;

namespace SatCluster.Solver.Published.Backtracking;

/// <summary>
/// The splitting rule with chronological backtracking. It splits on the lowest variable of the open clauses, true
/// first. A subclass brings the rules that come before each split.
/// </summary>
internal abstract class BacktrackingSearch
{
    private readonly TreeRefutation _refutation;
    private readonly NativeList<Branch> _path;

    // No open clause has an unassigned variable below this one.
    private int _lowest;

    protected BacktrackingSearch(ProperClauses input, ProcedureRun run)
    {
        Run = run;
        Formula = new CountedFormula(input.Clauses, run);
        _refutation = new TreeRefutation(input, Formula, run);
        _path = new NativeList<Branch>(run.Heap);
    }

    protected ProcedureRun Run { get; }

    protected CountedFormula Formula { get; }

    /// <summary>The splits whose second branch is yet to be tried.</summary>
    protected int PendingBranches { get; private set; }

    public Outcome Solve()
    {
        while (true)
        {
            if (Reduce() is { } model)
                return Outcome.Satisfied(model);

            if (!Formula.HasConflict)
                Split();
            else if (!TryNextBranch())
                return Outcome.Refuted(_refutation.Latest);
        }
    }

    /// <summary>Applies rules until there is a model, which it returns, or a conflict, or none applies.</summary>
    protected abstract bool[]? Reduce();

    /// <summary>Makes every decision so far final.</summary>
    protected void DropBranches()
    {
        _path.Clear();
        _refutation.OnCut();
        PendingBranches = 0;
        Run.Trace?.Depth = 0;
    }

    private void Split()
    {
        for (; !Formula.Occurs(new Variable(_lowest)); _lowest++)
            Run.Meter.Spend();

        Run.Fire(Rule.Split);
        PendingBranches++;
        Enter(new Variable(_lowest).Positive, "split: try");
    }

    private bool TryNextBranch()
    {
        _refutation.OnConflict();
        while (_path.Count > 0)
        {
            (Literal decision, int assigned) = _path.Pop();
            if (decision.IsNegative)
            {
                _refutation.OnBothFailed(~decision);
                continue;
            }

            Formula.Backtrack(assigned);
            _lowest = decision.Variable.Index;
            PendingBranches--;
            Enter(~decision, "backtrack: try");
            return true;
        }

        Run.Trace?.Depth = 0;
        Run.Trace?.Say("no branch is left to try");
        return false;
    }

    private void Enter(Literal decision, string step)
    {
        if (Run.Trace is { } trace)
        {
            trace.Depth = _path.Count;
            trace.Say($"{step} {trace.Name(decision)}");
            trace.Depth++;
        }

        _path.Add(new Branch(decision, Formula.Assignment.Count));
        Formula.Assign(decision);
    }

    private readonly record struct Branch(Literal Decision, int AssignedBefore);
}
