using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SatCluster.Solver.Proofs.Checking.Shared;

namespace SatCluster.Solver.Proofs.Checking.Drat;

[Flags]
internal enum ClauseState
{
    None = 0,

    /// <summary>Added and not deleted, at the point of the proof that the checker has reached.</summary>
    Live = 1,

    /// <summary>Needed by the conclusion.</summary>
    Core = 2,
}

/// <summary>
/// Every clause of the formula and the proof, each at a fixed, positive place. Literals are distinct, and
/// propagation reorders them.
/// </summary>
internal sealed class ClauseStore
{
    // A clause's header lies before its place, at these distances.
    private const int SizeField = 1;
    private const int StateField = 2;
    private const int SameHashField = 3;
    private const int HeaderSize = 3;

    // The latest clause that can still be deleted, by hash; earlier ones are chained through their headers.
    private readonly Dictionary<long, int> _byHash = [];
    private NumberList<int> _words = new();
    private Dictionary<int, List<int>>? _occurrences;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<int> LiteralsOf(int clause) => new(_words.Items, clause, _words.Items[clause - SizeField]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref ClauseState StateOf(int clause) =>
        ref Unsafe.As<int, ClauseState>(ref _words.Items[clause - StateField]);

    public int Add(ReadOnlySpan<int> literals)
    {
        Span<int> words = _words.Reserve(HeaderSize + literals.Length);
        int clause = _words.Count + HeaderSize;
        ref int latest = ref CollectionsMarshal.GetValueRefOrAddDefault(_byHash, HashOf(literals), out _);
        words[HeaderSize - SizeField] = literals.Length;
        words[HeaderSize - StateField] = (int)ClauseState.Live;
        words[HeaderSize - SameHashField] = latest;
        literals.CopyTo(words[HeaderSize..]);
        _words.Count = clause + literals.Length;
        return latest = clause;
    }

    /// <summary>Finds a clause with just the literals of <paramref name="set"/>, only once; or returns 0.</summary>
    public int Take(ReadOnlySpan<int> literals, DistinctLiterals set)
    {
        long hash = HashOf(literals);
        ref int latest = ref CollectionsMarshal.GetValueRefOrNullRef(_byHash, hash);
        if (Unsafe.IsNullRef(ref latest))
            return 0;

        ref int link = ref latest;
        while (link != 0 && !Matches(link, literals.Length, set))
            link = ref _words.Items[link - SameHashField];
        int clause = link;
        if (clause != 0)
            link = _words.Items[clause - SameHashField];
        if (latest == 0)
            _byHash.Remove(hash);
        return clause;
    }

    /// <summary>All clauses, in the order in which they were added.</summary>
    public IEnumerable<int> All()
    {
        for (int clause = HeaderSize; clause <= _words.Count; clause += HeaderSize + _words.Items[clause - SizeField])
            yield return clause;
    }

    /// <summary>The clauses with a literal, live or not. No clause may be added after the first call.</summary>
    public IReadOnlyList<int> With(int literal, CancellationToken cancellation)
    {
        if (_occurrences is null)
        {
            _occurrences = [];
            foreach (int clause in All())
            {
                cancellation.ThrowIfCancellationRequested();
                foreach (int member in LiteralsOf(clause))
                    (CollectionsMarshal.GetValueRefOrAddDefault(_occurrences, member, out _) ??= []).Add(clause);
            }
        }

        return _occurrences.GetValueOrDefault(literal) ?? [];
    }

    // A sum, because a deletion may list the literals in any order.
    private static long HashOf(ReadOnlySpan<int> literals)
    {
        ulong sum = 0;
        foreach (int literal in literals)
        {
            ulong mixed = (ulong)(literal + 1) * 0x9E37_79B9_7F4A_7C15;
            sum += (mixed ^ (mixed >> 29)) * mixed;
        }

        return (long)sum;
    }

    private bool Matches(int clause, int size, DistinctLiterals set)
    {
        Span<int> literals = LiteralsOf(clause);
        foreach (int literal in literals)
        {
            if (!set.Contains(literal))
                return false;
        }

        return literals.Length == size;
    }
}
