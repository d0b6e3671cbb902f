using SatCluster.Solver.Engines.Cdcl.State;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;

namespace SatCluster.Solver.Engines.Cdcl.Learning;

/// <summary>Offers units and good learned clauses to the job's other workers, and takes in theirs.</summary>
internal sealed class ClauseSharing(EngineState state, ClauseLoader loader, IClauseExchange? exchange)
{
    private const int MaxGlue = 6;
    private const int MaxSize = 30;

    private readonly NativeList<Literal> _outer = new(state.Heap);
    private int _exportedUnits;

    public bool HasImports => exchange is { HasImports: true };

    public void Export(ReadOnlySpan<Literal> clause, int glue, long id)
    {
        if (exchange is null || glue > MaxGlue || clause.Length > MaxSize)
            return;

        _outer.Clear();
        foreach (Literal literal in clause)
        {
            _outer.Add(state.Variables.ToOuter(literal));
            if (IsPrivate(_outer.Last))
                return;
        }

        exchange.Export(_outer.Span, glue, id);
    }

    public void ExportUnits()
    {
        ReadOnlySpan<Literal> units = state.Clauses.Units;
        for (; exchange is not null && _exportedUnits < units.Length; _exportedUnits++)
        {
            Literal unit = units[_exportedUnits];
            if (!IsPrivate(unit))
                exchange.Export([unit], 0, state.Proof.UnitIdOf(unit.Variable));
        }
    }

    /// <summary>Keeps the units so far from being exported, because every worker has them.</summary>
    public void SkipKnownUnits() => _exportedUnits = state.Clauses.Units.Length;

    /// <summary>At the root, adds the waiting clauses. One that names a removed variable is dropped.</summary>
    public void Import()
    {
        ExportUnits();
        while (exchange is not null && !state.IsHalted
            && exchange.TryImport(out ReadOnlySpan<Literal> clause, out int glue, out long id))
        {
            if (clause.Length == 1)
                state.Statistics.ImportedUnits++;
            else
                state.Statistics.ImportedClauses++;

            // One above the sender's glue: a foreign clause earns the lowest tier only by being used here.
            if (IsUsable(clause))
                loader.Add(clause, id, glue + 1);
        }

        SkipKnownUnits();
    }

    private bool IsPrivate(Literal outer) => outer.Variable.Index >= state.Variables.FormulaVariables;

    private bool IsUsable(ReadOnlySpan<Literal> clause)
    {
        foreach (Literal literal in clause)
        {
            VariableStatus status = state.Variables.StatusOf(literal.Variable);
            VariableStatus satisfying = literal.IsNegative ? VariableStatus.False : VariableStatus.True;
            if (status == VariableStatus.Removed || status == satisfying)
                return false;
        }

        return true;
    }
}
