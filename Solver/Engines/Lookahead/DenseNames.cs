using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;

namespace SatCluster.Solver.Engines.Lookahead;

/// <summary>Numbers the variables that occur, because lookahead spends a cache line on each variable.</summary>
internal sealed class DenseNames
{
    private const int Absent = -1;

    private readonly NativeList<int> _inner;
    private readonly NativeList<int> _outer;

    public DenseNames(ClauseSet formula, NativeHeap heap, CancellationToken cancellation)
    {
        (_inner, _outer) = (new(heap), new(heap));
        _inner.Reset(formula.VariableCount, Absent);
        for (int index = 0; index < formula.Count; index++)
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (Literal literal in formula[index])
                _inner[literal.Variable.Index] = 0;
        }

        for (int index = 0; index < _inner.Count; index++)
        {
            if (_inner[index] == Absent)
                continue;
            _inner[index] = _outer.Count;
            _outer.Add(index);
        }
    }

    public int Count => _outer.Count;

    public int OuterCount => _inner.Count;

    /// <summary>None if no clause has the variable.</summary>
    public Literal ToInner(Literal outer) => _inner[outer.Variable.Index] is not Absent and int index
        ? new Variable(index).WithValue(!outer.IsNegative)
        : Literal.None;

    public Literal ToOuter(Literal inner) => new Variable(_outer[inner.Variable.Index]).WithValue(!inner.IsNegative);
}
