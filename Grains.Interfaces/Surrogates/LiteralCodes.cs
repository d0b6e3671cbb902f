using System.Runtime.InteropServices;
using SatCluster.Solver.Formulas.Clauses;

namespace SatCluster.Grains.Interfaces.Surrogates;

/// <summary>Literals travel as their codes.</summary>
internal static class LiteralCodes
{
    public static int[] Of(ReadOnlySpan<Literal> literals) => MemoryMarshal.Cast<Literal, int>(literals).ToArray();

    public static Literal[] ToLiterals(ReadOnlySpan<int> codes) => MemoryMarshal.Cast<int, Literal>(codes).ToArray();
}
