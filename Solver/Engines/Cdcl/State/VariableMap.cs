using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;

namespace SatCluster.Solver.Engines.Cdcl.State;

/// <summary>What has become of one of the job's variables.</summary>
internal enum VariableStatus : byte
{
    Free,
    True,
    False,

    /// <summary>Eliminated or substituted: its clauses are in the model extension.</summary>
    Removed,
}

/// <summary>What a technique has yet to look at since the clauses of a variable changed.</summary>
[Flags]
internal enum Pending : byte
{
    None = 0,
    Elimination = 1,
    Subsumption = 2,
    FactorPositive = 4,
    FactorNegative = 8,
}

/// <summary>
/// Maps the job's outer variables, which proofs, cubes and shared clauses name, to the engine's inner ones, which
/// are kept dense. Outer variables beyond the formula's were added by this engine and are private to it.
/// </summary>
internal sealed class VariableMap(VariableSpace space, int formulaVariables)
{
    private readonly VariableTable<Variable> _outerOf = new(space);
    private readonly NativeList<Record> _records = new(space.Heap);

    public VariableTable<Pending> Pending { get; } = new(space);

    public int FormulaVariables => formulaVariables;

    public int OuterCount => _records.Count;

    /// <summary>The inner variables that are removed, and not yet compacted away.</summary>
    public int RemovedCount { get; private set; }

    public void Allocate() => _records.Resize(Math.Max(_records.Count, formulaVariables));

    public Literal ToOuter(Literal inner) => new((_outerOf[inner.Variable].Index << 1) | (inner.Code & 1));

    public bool HasInner(Variable outer) => _records[outer.Index].InnerPlusOne != 0;

    public Literal ToInner(Literal outer) =>
        new(((_records[outer.Variable.Index].InnerPlusOne - 1) << 1) | (outer.Code & 1));

    public Variable AddInner(Variable outer)
    {
        Variable inner = space.Add();
        _outerOf[inner] = outer;
        _records[outer.Index].InnerPlusOne = inner.Index + 1;
        return inner;
    }

    /// <summary>A new outer variable, which has no inner one yet.</summary>
    public Variable AddPrivate()
    {
        _records.Add(default);
        return new Variable(_records.Count - 1);
    }

    public ref VariableStatus StatusOf(Variable outer) => ref _records[outer.Index].VariableStatus;

    public bool IsActive(Variable inner) => StatusOf(_outerOf[inner]) == VariableStatus.Free;

    /// <summary>Keeps a variable from being removed, because assumptions name it.</summary>
    public void Freeze(Variable outer) => _records[outer.Index].IsFrozen = true;

    public bool IsFrozen(Variable inner) => _records[_outerOf[inner].Index].IsFrozen;

    public bool IsRemoved(Variable inner) => StatusOf(_outerOf[inner]) == VariableStatus.Removed;

    public void Remove(Variable inner)
    {
        StatusOf(_outerOf[inner]) = VariableStatus.Removed;
        RemovedCount++;
    }

    /// <summary>Keeps these inner variables, which ascend, and numbers them from 0.</summary>
    public void Compact(ReadOnlySpan<Variable> kept)
    {
        foreach (Variable outer in _outerOf.Span)
            _records[outer.Index].InnerPlusOne = 0;
        space.Compact(kept);
        for (int inner = 0; inner < kept.Length; inner++)
            _records[_outerOf[new Variable(inner)].Index].InnerPlusOne = inner + 1;
        RemovedCount = 0;
    }

    private struct Record
    {
        public int InnerPlusOne;
        public VariableStatus VariableStatus;
        public bool IsFrozen;
    }
}
