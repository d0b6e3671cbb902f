using System.Runtime.InteropServices;
using SatCluster.Solver.Formulas.Clauses;

namespace SatCluster.Solver.Memory;

/// <summary>A buffer with one row of fixed size for each variable of a <see cref="VariableSpace"/>.</summary>
internal abstract unsafe class VariableRows : NativeBuffer
{
    private readonly int _rowBytes;

    protected VariableRows(VariableSpace space, int rowBytes)
        : base(space.Heap)
    {
        Space = space;
        _rowBytes = rowBytes;
        space.Adopt(this);
    }

    protected VariableSpace Space { get; }

    public void Reserve(int variables) => GrowTo((long)variables * _rowBytes);

    public void Clear() => NativeMemory.Clear(Address, (nuint)((long)Space.Count * _rowBytes));

    public void Compact(ReadOnlySpan<Variable> kept, int oldCount)
    {
        byte* rows = (byte*)Address;
        long row = _rowBytes;
        for (int start = 0, end = 1; start < kept.Length; start = end++)
        {
            while (end < kept.Length && kept[end].Index == kept[end - 1].Index + 1)
                end++;
            NativeMemory.Copy(rows + (kept[start].Index * row), rows + (start * row), (nuint)((end - start) * row));
        }

        NativeMemory.Clear(rows + (kept.Length * row), (nuint)((oldCount - kept.Length) * row));
    }
}
