using System.Runtime.CompilerServices;

namespace SatCluster.Solver.Formulas.Clauses;

/// <summary>A variable, numbered densely from 0. The formula knows the user's number for it.</summary>
internal readonly record struct Variable(int Index)
{
    public Literal Positive
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(Index << 1);
    }

    public Literal Negative
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new((Index << 1) | 1);
    }

    /// <summary>The literal that is true when this variable has <paramref name="value"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Literal WithValue(bool value) => new((Index << 1) | (value ? 0 : 1));
}
