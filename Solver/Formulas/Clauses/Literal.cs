using System.Globalization;
using System.Runtime.CompilerServices;

namespace SatCluster.Solver.Formulas.Clauses;

/// <summary>
/// A variable or its negation. The code, twice the variable plus the sign, indexes per-literal tables.
/// </summary>
internal readonly record struct Literal(int Code) : IComparable<Literal>
{
    public static Literal None => new(-1);

    public Variable Variable
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(Code >> 1);
    }

    public bool IsNegative => (Code & 1) != 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Literal operator ~(Literal literal) => new(literal.Code ^ 1);

    public static Literal FromNumber(int number) => new Variable(Math.Abs(number) - 1).WithValue(number > 0);

    public bool IsTrueIn(ReadOnlySpan<bool> values) => values[Code >> 1] != IsNegative;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Equals(Literal other) => Code == other.Code;

    public override int GetHashCode() => Code;

    public int CompareTo(Literal other) => Code.CompareTo(other.Code);

    /// <summary>Its variable's index plus one, with its sign: DIMACS, where no names stand between.</summary>
    public int ToNumber() => IsNegative ? -Variable.Index - 1 : Variable.Index + 1;

    public override string ToString() => ToNumber().ToString(CultureInfo.InvariantCulture);
}
