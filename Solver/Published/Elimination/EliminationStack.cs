using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;

namespace SatCluster.Solver.Published.Elimination;

/// <summary>Removed clauses, each with a literal that can be made true for it without harm to the others.</summary>
internal sealed class EliminationStack(ProcedureRun run)
{
    private readonly NativeList<Literal> _literals = new(run.Heap);
    private readonly NativeList<Entry> _entries = new(run.Heap);

    public void Push(ReadOnlySpan<Literal> clause, Literal witness)
    {
        _entries.Add(new Entry(_literals.Count, witness));
        _literals.AddRange(clause);
    }

    /// <summary>Starts with every variable false, and satisfies the clauses, last removed first.</summary>
    public bool[] ToModel(int variableCount)
    {
        bool[] model = new bool[variableCount];
        for (int index = _entries.Count - 1, end = _literals.Count; index >= 0; end = _entries[index--].Start)
        {
            run.Meter.Spend();
            (int start, Literal witness) = _entries[index];
            if (!ClauseSet.IsSatisfied(_literals.Span[start..end], model))
                model[witness.Variable.Index] = !witness.IsNegative;
        }

        return model;
    }

    private readonly record struct Entry(int Start, Literal Witness);
}
