using SatCluster.Solver.Formulas.Clauses;

namespace SatCluster.Solver.Engines.Cdcl.State;

/// <summary>An engine's door to the other workers of its job. Only the engine's thread calls it.</summary>
internal interface IClauseExchange
{
    /// <summary>Whether <see cref="TryImport"/> would find a clause. Cheap enough to ask after every conflict.</summary>
    bool HasImports { get; }

    /// <summary>Offers a clause that the job's formula implies, over that formula's variables.</summary>
    void Export(ReadOnlySpan<Literal> clause, int glue, long id);

    /// <summary>
    /// Takes another worker's clause, valid until the next call. The engine's proof log has observed its clock.
    /// </summary>
    bool TryImport(out ReadOnlySpan<Literal> clause, out int glue, out long id);
}
