using SatCluster.Solver.Formulas.Clauses;

namespace SatCluster.Solver.Parallelism.Sharing;

/// <summary>
/// Remembers recent clauses by hash, in fixed memory. Either mistake is safe: a clause is shared twice, or not at all.
/// </summary>
internal sealed class DuplicateFilter
{
    private const int IndexBits = 15;

    private readonly ulong[] _hashes = new ulong[1 << IndexBits];

    /// <summary>Notes the clause, and tells whether it is new. The order of its literals does not matter.</summary>
    public bool Admit(ReadOnlySpan<Literal> clause)
    {
        ulong hash = 0;
        foreach (Literal literal in clause)
            hash += Scramble(literal);

        ref ulong slot = ref _hashes[hash >> (64 - IndexBits)];
        bool isNew = slot != hash;
        slot = hash;
        return isNew;
    }

    private static ulong Scramble(Literal literal)
    {
        const ulong GoldenRatio = 0x9E3779B97F4A7C15;
        ulong bits = ((ulong)literal.Code + 1) * GoldenRatio;
        bits = (bits ^ (bits >> 29)) * GoldenRatio;
        return bits ^ (bits >> 32);
    }
}
