using System.Diagnostics;
using System.Runtime.CompilerServices;
using SatCluster.Solver.Formulas.Clauses;

namespace SatCluster.Solver.Memory;

/// <summary>One value for each variable, zero at first. Bounds are asserted in debug builds only.</summary>
internal sealed unsafe class VariableTable<T>(VariableSpace space) : VariableRows(space, sizeof(T))
    where T : unmanaged
{
    public T* Pointer => (T*)Address;

    public Span<T> Span => Unchecked.Span(Pointer, Space.Count);

    public ref T this[Variable variable]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            Debug.Assert((uint)variable.Index < (uint)Space.Count);
            return ref Pointer[(uint)variable.Index];
        }
    }
}
