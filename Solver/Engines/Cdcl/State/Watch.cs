using System.Runtime.CompilerServices;
using SatCluster.Solver.Formulas.Clauses;

namespace SatCluster.Solver.Engines.Cdcl.State;

/// <summary>
/// A clause and one more of its literals, in one machine word. If that literal is true the clause need not be read;
/// in a binary clause it is the only other one, so such a clause is never read.
/// </summary>
internal readonly record struct Watch(long Bits)
{
    public const long BinaryBit = long.MinValue;

    public Literal Blocker => new((int)Bits);

    public bool IsBinary => Bits < 0;

    public ClauseRef Clause => new((int)(Bits >> 32) & int.MaxValue);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Watch Of(ClauseRef clause, Literal blocker, bool isBinary = false) =>
        new(((long)clause.Offset << 32) | (uint)blocker.Code | (isBinary ? BinaryBit : 0));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Watch With(Literal blocker) => new((Bits & ~(long)uint.MaxValue) | (uint)blocker.Code);
}
