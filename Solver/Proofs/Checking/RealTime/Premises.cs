using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SatCluster.Solver.Formulas.Clauses;

namespace SatCluster.Solver.Proofs.Checking.RealTime;

/// <summary>
/// The formula that checkers start from, and the key with which they sign what follows from it. The key is a digest of
/// the formula, so checkers anywhere agree on it just when they agree on the formula. Immutable.
/// </summary>
internal sealed class Premises
{
    /// <summary>The low bits of an id, which tell apart clauses that happen to have one signature.</summary>
    public const long Variants = 3;

    // Both lie above every id of a logged proof.
    private const long SealMark = 1L << 59;
    private const long SignatureMark = 1L << 60;

    private readonly ClauseSet _clauses;
    private readonly long _firstId;
    private readonly ulong _key;

    private Premises(ClauseSet clauses, long firstId) =>
        (_clauses, _firstId, _key) = (clauses, firstId, Mix(DigestOf(clauses) + (ulong)firstId));

    public int VariableCount => _clauses.VariableCount;

    public int Count => _clauses.Count;

    /// <summary>The user's formula, whose ids count up from 1.</summary>
    public static Premises AsRead(ClauseSet formula) => new(formula, 1);

    /// <summary>Null unless the clauses came from <see cref="Seal"/>.</summary>
    public static Premises? IfSealed(ClauseSet clauses) => IsSealed(clauses) ? new(clauses, clauses.IdOf(0)) : null;

    public static bool IsSealed(ClauseSet clauses) => clauses.Count > 0 && clauses.IdOf(0) / SealMark == 1;

    public static bool IsSignature(long id) => id >= SignatureMark;

    /// <summary>
    /// The same clauses with ids that count up from a digest of them and of these premises. Only for clauses that were
    /// shown to follow.
    /// </summary>
    public ClauseSet Seal(ClauseSet implied)
    {
        long seal = SealFor(implied);
        var builder = new ClauseSetBuilder(keepIds: true, implied.Count, implied.LiteralCount);
        for (int index = 0; index < implied.Count; index++)
            builder.Add(implied[index], seal + index);
        return builder.Build(implied.VariableCount);
    }

    public bool HasSealed(ClauseSet clauses) => IsSealed(clauses) && clauses.IdOf(0) == SealFor(clauses);

    /// <summary>It does not depend on the order of the literals, and has no <see cref="Variants"/> set.</summary>
    public long SignatureOf(ReadOnlySpan<int> clause)
    {
        ulong sum = _key;
        foreach (int literal in clause)
            sum += Mix(_key + (uint)literal);
        return (SignatureMark | (long)(Mix(sum) >> 4)) & ~Variants;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryFind(long id, out ReadOnlySpan<int> literals)
    {
        bool isPremise = (ulong)(id - _firstId) < (ulong)_clauses.Count;
        literals = isPremise ? MemoryMarshal.Cast<Literal, int>(_clauses[(int)(id - _firstId)]) : default;
        return isPremise;
    }

    private long SealFor(ClauseSet clauses) => SealMark | (long)(Mix(Mix(_key) + DigestOf(clauses)) >> 6);

    private static ulong DigestOf(ClauseSet clauses)
    {
        ulong digest = (ulong)clauses.VariableCount;
        for (int index = 0; index < clauses.Count; index++)
        {
            ulong sum = 0;
            foreach (Literal literal in clauses[index])
                sum += Mix(digest + (uint)literal.Code + 1);
            digest = Mix(~digest + sum);
        }

        return digest;
    }

    /// <summary>A bijection in which each bit of the result depends on all bits, with SplitMix64's constants.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Mix(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}
