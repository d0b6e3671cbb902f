using System.Numerics;
using SatCluster.Solver.Engines.Cdcl.State;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;

namespace SatCluster.Solver.Engines.Cdcl.Preprocessing.Indexing;

/// <summary>
/// Finds irredundant clauses of up to four literals by their literals. It may miss one, or give another with the same
/// hash. Most binary clauses are found in a short occurrence list, which is read in order and needs no table.
/// </summary>
internal sealed class ShortClauseIndex(EngineState state, OccurrenceLists occurrences)
{
    public const int MaxSize = 4;

    private const int ShortList = 24;
    private const int SetsInWord = 32;

    private readonly HashIndex _byLiterals = new(state.Heap);

    // Two bits for each hash of a set of variables: whether one clause has that set, and whether a second has.
    private readonly NativeList<ulong> _variableSets = new(state.Heap);

    public static ulong HashOf(ReadOnlySpan<Literal> literals)
    {
        ulong hash = 0;
        foreach (Literal literal in literals)
            hash += HashIndex.Mix(literal.Code);
        return hash;
    }

    public void Reset(int clauses)
    {
        _byLiterals.Reset(clauses / 3);
        _variableSets.Reset((int)BitOperations.RoundUpToPowerOf2((uint)(clauses / 4) + 1));
    }

    public void Add(ClauseRef reference)
    {
        ReadOnlySpan<Literal> literals = state.Arena[reference].Literals;

        // Lists grow, so the table takes a binary clause well before it is asked for it.
        if (literals is [var first, var second] && ShorterList(first, second) <= ShortList / 2)
            return;

        state.Statistics.Ticks += 2;
        _byLiterals.Set(HashOf(literals), reference.Offset);
        if (literals.Length > 2)
        {
            ref ulong word = ref WordOf(literals, out ulong once);
            word |= ((word & once) << 1) | once;
        }
    }

    /// <summary>False if no other clause has just the variables of this one, which has three or four.</summary>
    public bool MayHaveTwin(ReadOnlySpan<Literal> literals)
    {
        state.Statistics.Ticks++;
        return (WordOf(literals, out ulong once) & (once << 1)) != 0;
    }

    public ClauseRef Find(ReadOnlySpan<Literal> literals)
    {
        if (literals is [var first, var second] && ShorterList(first, second) <= ShortList)
            return occurrences[first].Length <= occurrences[second].Length ? Scan(first, second) : Scan(second, first);

        state.Statistics.Ticks += 3;
        return new ClauseRef(_byLiterals.Get(HashOf(literals)));
    }

    public void Release()
    {
        _byLiterals.Release();
        _variableSets.Release();
    }

    private int ShorterList(Literal first, Literal second) =>
        Math.Min(occurrences[first].Length, occurrences[second].Length);

    private ClauseRef Scan(Literal listed, Literal other)
    {
        state.Statistics.Ticks += 1 + (occurrences[listed].Length >> 4);
        foreach (Watch entry in occurrences[listed])
        {
            if (entry.Blocker == other && entry.IsBinary)
                return entry.Clause;
        }

        return ClauseRef.None;
    }

    private ref ulong WordOf(ReadOnlySpan<Literal> literals, out ulong once)
    {
        ulong hash = 0;
        foreach (Literal literal in literals)
            hash += HashIndex.Mix(literal.Variable.Index);
        once = 1UL << (2 * (int)(hash % SetsInWord));
        return ref _variableSets[(int)(hash >> 32) & (_variableSets.Count - 1)];
    }
}
