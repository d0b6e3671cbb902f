using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;
using SatCluster.Solver.Proofs;

namespace SatCluster.Solver.Engines.Lookahead;

/// <summary>
/// The clauses under a <see cref="DecisionTrail"/>, known by their offsets. Each links to the next clause that watches
/// its first literal and the next that watches its second, so the watch lists never grow.
/// </summary>
internal sealed unsafe class LinkedClauses : IClauseHolder
{
    public const int None = -1;
    public const int SizeWord = 0;
    public const int LinkWords = 1;
    public const int LiteralWords = 5;

    private const int IdWords = 3;

    private readonly NativeList<int> _words;
    private readonly NativeList<int> _watchers;

    public LinkedClauses(NativeHeap heap, int variables)
    {
        (_words, _watchers) = (new(heap), new(heap));
        _watchers.Reset(2 * variables, None);
    }

    public int* Words => _words.Pointer;

    /// <summary>For each literal, the first clause that watches it.</summary>
    public int* Watchers => _watchers.Pointer;

    /// <summary>The offset of the next clause. Lowering it drops clauses, which must be unwatched.</summary>
    public int End
    {
        get => _words.Count;
        set => _words.Resize(value);
    }

    public ReadOnlySpan<Literal> this[int clause] => new(Words + clause + LiteralWords, Words[clause + SizeWord]);

    public long IdOf(int clause) => ((long)Words[clause + IdWords] << 32) | (uint)Words[clause + IdWords + 1];

    public int Add(ReadOnlySpan<Literal> literals, long id)
    {
        int clause = End;
        _words.AddRange([literals.Length, None, None, (int)(id >> 32), (int)id]);
        foreach (Literal literal in literals)
            _words.Add(literal.Code);
        return clause;
    }

    public void ListIds(Action<long> keep)
    {
        for (int clause = 0; clause < End; clause += LiteralWords + this[clause].Length)
            keep(IdOf(clause));
    }

    public void Watch(int clause)
    {
        for (int side = 0; side < 2; side++)
        {
            ref int first = ref _watchers[this[clause][side].Code];
            Words[clause + LinkWords + side] = first;
            first = clause;
        }
    }
}
