using SatCluster.Solver.Engines;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Support;

namespace SatCluster.Solver.Tests.Engines.Cdcl;

/// <summary>Seeded inputs for the engine, and the check that an answer carries its evidence.</summary>
internal static class EngineCases
{
    public static EngineOptions Options(Random random) => new()
    {
        Seed = random.Next(3),
        WorkerIndex = random.Next(4),
        ShortIntervals = true,
        Techniques = Techniques.All & (Techniques)(random.Next(2) == 0 ? -1 : random.Next() | random.Next()),
    };

    public static ClauseSet Formula(Random random)
    {
        int variables = random.Next(20, 120);
        return random.Next(4) switch
        {
            0 => RandomClauses.Mixed(random, variables),
            1 => RandomClauses.Uniform(random, variables, (int)(4.2 * variables)),
            _ => StructuredClauses.Any(random, variables),
        };
    }

    public static void AssertHolds(Answer answer, ClauseSet formula, Literal[] assumptions, CheckingProofLog log)
    {
        if (answer.Model is { } model)
        {
            Assert.Equal(-1, formula.FindFalsified(model));
            Assert.All(assumptions, literal => Assert.True(literal.IsTrueIn(model)));
        }

        if (answer.Refutation is { } refutation)
        {
            Assert.All(refutation.Literals, literal => Assert.Contains(~literal, assumptions));
            bool isTautology = refutation.Literals is [Literal first, Literal second] && first == ~second;
            Assert.True(isTautology || log.Proves(refutation));
        }
    }
}
