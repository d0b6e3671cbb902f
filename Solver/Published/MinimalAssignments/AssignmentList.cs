using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;

namespace SatCluster.Solver.Published.MinimalAssignments;

/// <summary>Partial assignments, back to back, each sorted by variable.</summary>
internal sealed class AssignmentList(NativeHeap heap)
{
    private readonly NativeList<Literal> _literals = new(heap);
    private readonly NativeList<int> _ends = new(heap);

    public int Count => _ends.Count;

    public ReadOnlySpan<Literal> this[int index] => _literals.Span[(index == 0 ? 0 : _ends[index - 1]).._ends[index]];

    public void Add(ReadOnlySpan<Literal> assignment)
    {
        _literals.AddRange(assignment);
        _ends.Add(_literals.Count);
    }

    /// <summary>Adds an assignment together with a literal whose variable it lacks.</summary>
    public void Add(ReadOnlySpan<Literal> assignment, Literal literal)
    {
        int place = ~assignment.BinarySearch(literal);
        _literals.AddRange(assignment[..place]);
        _literals.Add(literal);
        Add(assignment[place..]);
    }

    public void Clear()
    {
        _literals.Clear();
        _ends.Clear();
    }
}
