namespace SatCluster.Solver.Published.Backtracking;

/// <summary>
/// D&amp;PHorn2Sat of Escalada Imaz and Becerra Correa. Propagation leaves a Horn formula with no positive clause, so
/// the polarised rule ends it in linear time. It leaves a 2-CNF with no shortened clause, so the cut rule keeps the
/// search one split deep, which is quadratic at worst.
/// </summary>
internal sealed class Horn2Sat(ProperClauses input, ProcedureRun run) : BacktrackingSearch(input, run)
{
    protected override bool[]? Reduce()
    {
        while (Formula.PositiveClauses > 0 && Formula.NegativeClauses > 0)
        {
            if (Formula.TryUnit())
                continue;

            if (!Formula.HasConflict && Formula.ShortenedClauses == 0)
                Cut();
            return null;
        }

        bool others = Formula.PositiveClauses > 0;
        Run.Fire(Rule.Polarised);
        Run.Trace?.Say(others
            ? "polarised: every open clause has a positive literal, so the other variables are true"
            : "polarised: every open clause has a negative literal, so the other variables are false");
        return Formula.ToModel(others);
    }

    /// <summary>The open clauses are a subset of the formula, so no other branch can do better than this one.</summary>
    private void Cut()
    {
        if (PendingBranches > 0)
        {
            Run.Fire(Rule.Cut);
            Run.Trace?.Say($"cut: no open clause has lost a literal; untried branches dropped: {PendingBranches}");
        }

        DropBranches();
    }
}
