using SatCluster.Solver.Formulas.Clauses;

namespace SatCluster.Solver.Published.LiteralRemoval;

/// <summary>
/// Algorithm 2 of Portillo and Rodrigues. After PURL(F, k), it makes the first literal of the first clause true and
/// runs PURL(·, 1), again and again, and never goes back.
/// </summary>
internal static class SolveRemLit
{
    public static Outcome Solve(ProperClauses input, int k, ProcedureRun run)
    {
        var purl = new ExactPurl(input, run);
        purl.Reduce(k);
        if (purl.EmptyClause is { } emptyClause)
            return Outcome.Refuted(emptyClause);

        run.Derivations.Abandon();
        bool[] model = new bool[input.Clauses.VariableCount];
        for (int clause = 0; clause < purl.Clauses.Count; clause++)
        {
            run.Meter.Spend();
            if (purl.Clauses[clause] is [var first, ..] && !TryChoose(purl, first, clause, run))
                return Outcome.GaveUp($"PURL refutes the choice of {run.Names.ToDimacs(first)}");

            Literal satisfier = purl.Clauses.SatisfierOf(clause);
            model[satisfier.Variable.Index] = !satisfier.IsNegative;
        }

        run.Trace?.Say("every clause is satisfied");
        return Outcome.Satisfied(model);
    }

    private static bool TryChoose(ExactPurl purl, Literal literal, int clause, ProcedureRun run)
    {
        TraceWriter? trace = run.Trace;
        run.Fire(Rule.Choice);
        trace?.Say($"choice {trace.Name(literal)}: the first literal of {trace.Clause(purl.Clauses[clause])}");
        trace?.Depth = 1;
        purl.Assign(literal, default);
        purl.Reduce(1);
        trace?.Depth = 0;
        return purl.EmptyClause is null;
    }
}
