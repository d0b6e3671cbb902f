using System.Runtime.InteropServices;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Proofs;

namespace SatCluster.Solver.Parallelism.Cubes;

internal static class Resolution
{
    /// <summary>Joins the refutations of a split's two halves into that of the cube, as a step of the proof.</summary>
    public static ProvenClause Of(ProvenClause first, ProvenClause second, Variable pivot, IProofLog? log)
    {
        var literals = new List<Literal>(first.Literals.Length);
        foreach (Literal literal in first.Literals)
        {
            if (literal.Variable != pivot)
                literals.Add(literal);
        }

        foreach (Literal literal in second.Literals)
        {
            if (literal.Variable != pivot && !first.Has(literal))
                literals.Add(literal);
        }

        Literal[] resolvent = [.. literals];
        if (log is null)
            return new ProvenClause(resolvent);

        log.Observe(Math.Max(first.Clock, second.Clock));
        long id = log.Add(resolvent, [log.Admit(first.Literals, first.Id), log.Admit(second.Literals, second.Id)]);
        return new ProvenClause(resolvent, id, log.Clock);
    }

    public static bool Has(this ProvenClause clause, Literal literal) =>
        MemoryMarshal.Cast<Literal, int>(clause.Literals.AsSpan()).Contains(literal.Code);
}
