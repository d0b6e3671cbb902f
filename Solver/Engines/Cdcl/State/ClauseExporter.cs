using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;

namespace SatCluster.Solver.Engines.Cdcl.State;

/// <summary>Offers units, and good clauses from search and simplification, to the job's other workers.</summary>
internal sealed class ClauseExporter(EngineState state, IClauseExchange? exchange)
{
    private const int MaxGlue = 6;
    private const int MaxSize = 30;

    private readonly NativeList<Literal> _outer = new(state.Heap);
    private int _exportedUnits;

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

        exchange.Export(_outer.Span, glue, state.Proof.Admit(_outer.Span, id));
    }

    public void ExportUnits()
    {
        ReadOnlySpan<Literal> units = state.Clauses.Units;
        for (; exchange is not null && _exportedUnits < units.Length; _exportedUnits++)
        {
            Literal unit = units[_exportedUnits];
            if (!IsPrivate(unit))
                exchange.Export([unit], 0, state.Proof.Admit([unit], state.Proof.UnitIdOf(unit.Variable)));
        }
    }

    /// <summary>Keeps the units so far from being exported, because every worker has them.</summary>
    public void SkipKnownUnits() => _exportedUnits = state.Clauses.Units.Length;

    private bool IsPrivate(Literal outer) => outer.Variable.Index >= state.Variables.FormulaVariables;
}
