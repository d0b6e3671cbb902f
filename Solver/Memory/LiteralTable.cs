using System.Diagnostics;
using System.Runtime.CompilerServices;
using SatCluster.Solver.Formulas.Clauses;

namespace SatCluster.Solver.Memory;

/// <summary>One value for each literal, zero at first. Bounds are asserted in debug builds only.</summary>
internal sealed unsafe class LiteralTable<T>(VariableSpace space) : VariableRows(space, 2 * sizeof(T))
    where T : unmanaged
{
    public T* Pointer => (T*)Address;

    public Span<T> Span => Unchecked.Span(Pointer, 2 * Space.Count);

    public ref T this[Literal literal]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            Debug.Assert((uint)literal.Code < 2 * (uint)Space.Count);
            return ref Pointer[(uint)literal.Code];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(ReadOnlySpan<Literal> literals, T value)
    {
        T* rows = Pointer;
        foreach (Literal literal in literals)
        {
            Debug.Assert((uint)literal.Code < 2 * (uint)Space.Count);
            rows[(uint)literal.Code] = value;
        }
    }
}
