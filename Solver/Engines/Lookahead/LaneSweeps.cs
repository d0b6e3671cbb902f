using System.Runtime.CompilerServices;
using LaneSet = System.Runtime.Intrinsics.Vector256<ulong>;

namespace SatCluster.Solver.Engines.Lookahead;

/// <summary>
/// One pass of unit propagation over a list of clauses, in all lanes at once. The table gives for each literal the
/// lanes in which it is true. A falsified clause makes its literals both true and false.
/// </summary>
internal static unsafe class LaneSweeps
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Follow(LaneSet* truth, ReadOnlySpan<Pair> implications)
    {
        foreach (ref readonly Pair implication in implications)
            truth[(uint)implication.Second] |= truth[(uint)implication.First];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Pairs(LaneSet* truth, ReadOnlySpan<Pair> pairs)
    {
        foreach (ref readonly Pair pair in pairs)
        {
            nuint first = (uint)pair.First, second = (uint)pair.Second;
            truth[first] |= truth[second ^ 1];
            truth[second] |= truth[first ^ 1];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Triples(LaneSet* truth, ReadOnlySpan<Triple> triples, bool backwards)
    {
        fixed (Triple* start = triples)
        {
            nint step = backwards ? -1 : 1;
            Triple* triple = backwards ? start + triples.Length - 1 : start;
            for (int left = triples.Length; left > 0; left--, triple += step)
            {
                LaneSet* first = truth + (uint)triple->First;
                LaneSet* second = truth + (uint)triple->Second;
                LaneSet* third = truth + (uint)triple->Third;
                LaneSet firstFalse = Opposite(first), secondFalse = Opposite(second), thirdFalse = Opposite(third);
                *first |= secondFalse & thirdFalse;
                *second |= firstFalse & thirdFalse;
                *third |= firstFalse & secondFalse;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Long(LaneSet* truth, ReadOnlySpan<int> words)
    {
        fixed (int* start = words)
        {
            for (int* clause = start, end = start + words.Length; clause != end; clause += clause[0] + 1)
            {
                LaneSet allFalse = LaneSet.AllBitsSet, allButOne = LaneSet.AllBitsSet;
                for (int index = clause[0]; index > 0; index--)
                {
                    LaneSet isFalse = truth[(uint)clause[index] ^ 1];
                    allButOne = (allButOne & isFalse) | allFalse;
                    allFalse &= isFalse;
                }

                if (allButOne == LaneSet.Zero)
                    continue;
                for (int index = clause[0]; index > 0; index--)
                    truth[(uint)clause[index]] |= allFalse | (allButOne & ~truth[(uint)clause[index] ^ 1]);
            }
        }
    }

    /// <summary>The table is aligned so that a variable's two rows share a cache line.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static LaneSet Opposite(LaneSet* row) => *(LaneSet*)((nuint)row ^ (nuint)sizeof(LaneSet));
}
