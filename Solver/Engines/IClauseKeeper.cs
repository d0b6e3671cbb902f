using SatCluster.Solver.Formulas.Clauses;

namespace SatCluster.Solver.Engines;

/// <summary>The best of what one engine has learned, over the formula's variables.</summary>
/// <param name="Clauses">With their proof ids.</param>
/// <param name="Glues">The glue of each clause.</param>
/// <param name="Clock">The logical time by which all were derived.</param>
internal sealed record LearnedClauses(ClauseSet Clauses, byte[] Glues, long Clock);

/// <summary>Holds what a job's engines have learned, for engines that start later. Any thread may call it.</summary>
internal interface IClauseKeeper
{
    /// <summary>The latest that an engine like this one has left.</summary>
    LearnedClauses? Find(EngineOptions engine);

    void Keep(EngineOptions engine, LearnedClauses learned);

    /// <summary>Whether the formula itself has this binary clause, or this unit if the literals are equal.</summary>
    bool IsGiven(Literal first, Literal second);
}
