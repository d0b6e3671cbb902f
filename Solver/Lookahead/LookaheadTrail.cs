using System.Runtime.CompilerServices;
using SatCluster.Solver.Formulas;

namespace SatCluster.Solver.Lookahead;

/// <summary>
/// A partial assignment with unit propagation over full occurrence lists. Unlike watches, these show every clause
/// that an assignment shortens, which is what lookahead measures.
/// </summary>
internal sealed class LookaheadTrail(ClauseSet clauses, CancellationToken indexing)
{
    /// <summary>What <see cref="CountFree"/> returns for a clause with a true literal.</summary>
    public const int Satisfied = -1;

    private readonly OccurrenceIndex _occurrences = new(clauses, indexing);
    private readonly sbyte[] _values = new sbyte[2 * clauses.VariableCount];
    private readonly Literal[] _trail = new Literal[clauses.VariableCount];

    public int Count { get; private set; }

    /// <summary>The clauses visited so far.</summary>
    public long Ticks { get; private set; }

    /// <summary>
    /// The clauses that the latest <see cref="Assume"/> shortened but left open. One may be listed twice.
    /// </summary>
    public List<int> Shortened { get; } = [];

    public bool IsFree(Literal literal) => _values[literal.Code] == 0;

    /// <summary>
    /// Makes the literal true and propagates. After a conflict, returns false and must be backtracked.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Assume(Literal literal, CancellationToken cancellation)
    {
        Shortened.Clear();
        if (!IsFree(literal))
            return _values[literal.Code] > 0;

        int next = Count;
        Assign(literal);
        while (next < Count)
        {
            cancellation.ThrowIfCancellationRequested();
            ReadOnlySpan<int> touched = _occurrences[~_trail[next++]];
            Ticks += 1 + touched.Length;
            foreach (int index in touched)
            {
                int free = CountFree(clauses[index], out Literal last, out _);
                if (free == 0)
                    return false;
                if (free == 1)
                    Assign(last);
                else if (free != Satisfied)
                    Shortened.Add(index);
            }
        }

        return true;
    }

    public void Backtrack(int count)
    {
        while (Count > count)
        {
            Literal literal = _trail[--Count];
            _values[literal.Code] = 0;
            _values[(~literal).Code] = 0;
        }
    }

    /// <summary>
    /// The number of free literals in the clause, or <see cref="Satisfied"/>, and the last two of them.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int CountFree(ReadOnlySpan<Literal> clause, out Literal last, out Literal previous)
    {
        int free = 0;
        last = previous = default;
        foreach (Literal literal in clause)
        {
            sbyte value = _values[literal.Code];
            if (value > 0)
                return Satisfied;
            if (value < 0)
                continue;

            free++;
            previous = last;
            last = literal;
        }

        return free;
    }

    private void Assign(Literal literal)
    {
        _values[literal.Code] = 1;
        _values[(~literal).Code] = -1;
        _trail[Count++] = literal;
    }
}
