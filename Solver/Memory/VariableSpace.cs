using SatCluster.Solver.Formulas.Clauses;

namespace SatCluster.Solver.Memory;

/// <summary>An engine's variables, and every table that they index. The tables grow and compact together.</summary>
internal sealed class VariableSpace(NativeHeap heap)
{
    private readonly List<VariableRows> _tables = [];
    private int _capacity;

    public NativeHeap Heap => heap;

    public int Count { get; private set; }

    /// <summary>Changes whenever variables are added or renumbered.</summary>
    public int Version { get; private set; }

    public void Adopt(VariableRows table)
    {
        _tables.Add(table);
        table.Reserve(_capacity);
    }

    public void Reserve(int capacity)
    {
        _capacity = Math.Max(_capacity, capacity);
        foreach (VariableRows table in _tables)
            table.Reserve(_capacity);
    }

    /// <summary>A new variable, whose rows are zero.</summary>
    public Variable Add()
    {
        if (Count == _capacity)
            Reserve(Count + (Count / 8) + 16);
        Version++;
        return new Variable(Count++);
    }

    /// <summary>Keeps these variables, which ascend, and numbers them from 0.</summary>
    public void Compact(ReadOnlySpan<Variable> kept)
    {
        foreach (VariableRows table in _tables)
            table.Compact(kept, Count);
        Count = kept.Length;
        Version++;
    }
}
