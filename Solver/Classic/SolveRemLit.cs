using SatCluster.Solver.Formulas;
using SatCluster.Solver.Preprocessing;

namespace SatCluster.Solver.Classic;

/// <summary>
/// Algorithm 2 of Portillo and Rodrigues. After PURL(F, k), it makes the first literal of the first clause true and
/// runs PURL(·, 1), again and again, and never goes back.
/// </summary>
internal static class SolveRemLit
{
    public static Outcome Solve(ProperClauses input, int k, ClassicRun run)
    {
        var purl = new ExactPurl(input, run);
        purl.Reduce(k);
        if (purl.EmptyClause is { } emptyClause)
            return Outcome.Refuted(emptyClause);

        run.Derivations.Abandon();
        bool[] model = new bool[input.Clauses.VariableCount];
        for (int clause = 0; clause < purl.Clauses.Count; clause++)
        {
            run.Effort.Spend();
            if (purl.Clauses[clause] is [var first, ..] && !TryChoose(purl, first, clause, run))
                return Outcome.GaveUp($"PURL refutes the choice of {run.Names.ToDimacs(first)}");

            Literal satisfier = purl.Clauses.SatisfierOf(clause);
            model[satisfier.Variable.Index] = !satisfier.IsNegative;
        }

        run.Narrator?.Say("every clause is satisfied");
        return Outcome.Satisfied(model);
    }

    private static bool TryChoose(ExactPurl purl, Literal literal, int clause, ClassicRun run)
    {
        Narrator? narrator = run.Narrator;
        run.Fire(Rule.Choice);
        narrator?.Say($"choice {narrator.Name(literal)}: the first literal of {narrator.Clause(purl.Clauses[clause])}");
        narrator?.Depth = 1;
        purl.Assign(literal, default);
        purl.Reduce(1);
        narrator?.Depth = 0;
        return purl.EmptyClause is null;
    }
}
