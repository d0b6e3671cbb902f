using System.Diagnostics;
using System.Runtime.CompilerServices;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;

namespace SatCluster.Solver.Engines.Cdcl.State;

/// <summary>
/// All clauses of two or more literals, back to back in one block. With proofs on, a clause's 64-bit id lies in
/// front of its header; without, ids take no room.
/// </summary>
internal sealed unsafe class ClauseArena
{
    private readonly NativeList<int> _words;
    private readonly NativeList<ClauseRef> _clauses;
    private readonly int _idWords;

    public ClauseArena(NativeHeap heap, bool keepIds)
    {
        _words = new NativeList<int>(heap);
        _clauses = new NativeList<ClauseRef>(heap);
        _idWords = keepIds ? 2 : 0;
        _words.Add(0);
    }

    public int* Words => _words.Pointer;

    /// <summary>The number of clauses, garbage included.</summary>
    public int Count => _clauses.Count;

    /// <summary>The number of literals, gaps and garbage included.</summary>
    public int LiteralCount => _words.Count - 1 - (Count * (Clause.HeaderWords + _idWords));

    /// <summary>The clauses in the order of their addresses, valid until the next is added.</summary>
    public ReadOnlySpan<ClauseRef> All => _clauses.Span;

    public Clause this[ClauseRef clause]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            Debug.Assert(clause.Offset > 0 && clause.Offset < _words.Count);
            return new Clause(Words + (uint)clause.Offset);
        }
    }

    public ClauseRef At(int index) => _clauses[index];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long IdOf(ClauseRef clause) => _idWords == 0 ? 0 : Unsafe.ReadUnaligned<long>(Words + clause.Offset - 2);

    public void SetId(ClauseRef clause, long id)
    {
        if (_idWords != 0)
            Unsafe.WriteUnaligned(Words + clause.Offset - 2, id);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch(ClauseRef clause) => Unchecked.Prefetch(Words + (uint)clause.Offset);

    public void Reserve(int clauses, int literals)
    {
        _clauses.Reserve(clauses);
        _words.Reserve(((long)clauses * (Clause.HeaderWords + _idWords)) + literals + 1);
    }

    /// <summary>Stores an irredundant clause. The literals must not lie in the arena.</summary>
    public ClauseRef Add(ReadOnlySpan<Literal> literals, long id)
    {
        Debug.Assert(literals.Length >= 2);
        var added = new ClauseRef(_words.Count + _idWords);
        _words.Resize((long)added.Offset + Clause.HeaderWords + literals.Length);
        _clauses.Add(added);
        Words[added.Offset] = literals.Length;
        Words[added.Offset + 1] = 0;
        literals.CopyTo(this[added].Literals);
        SetId(added, id);
        return added;
    }

    /// <summary>Closes the gaps, and keeps the trail's reasons alive and pointing right. Watches go stale.</summary>
    public void Collect(Trail trail)
    {
        int* words = Words;
        int end = 1, kept = 0;
        bool hasReasons = trail.Level > 0;
        foreach (ClauseRef old in _clauses)
        {
            Clause clause = this[old];
            Literal implied = hasReasons ? trail.LiteralImpliedBy(old, clause) : Literal.None;
            if (clause.IsGarbage && implied == Literal.None)
                continue;

            var moved = new ClauseRef(end + _idWords);
            int length = _idWords + Clause.HeaderWords + clause.Size;
            if (moved != old)
                Unchecked.Span(words + old.Offset - _idWords, length).CopyTo(Unchecked.Span(words + end, length));
            if (implied != Literal.None)
                trail.MoveReason(implied.Variable, moved);
            _clauses[kept++] = moved;
            end += length;
        }

        _clauses.Resize(kept);
        _words.Resize(end);
    }
}
