using SatCluster.Solver.Formulas.Input;

namespace SatCluster.Solver.Formulas.Clauses;

/// <summary>A formula in the making: clauses in the user's numbering, of which the last may still be open.</summary>
internal sealed class ClauseBuffer(ReadingBudget? budget = null)
{
    private Literal[] _literals = [];
    private int[] _starts = [0];
    private long _paidFor;

    public int LiteralCount { get; private set; }

    public int Count { get; private set; }

    public int LargestVariable { get; private set; }

    public bool HasOpenClause => LiteralCount > _starts[Count];

    public bool EndsWithEmptyClause => Count > 0 && _starts[Count - 1] == LiteralCount;

    public void Add(int dimacs)
    {
        int variable = Math.Abs(dimacs);
        ReserveLiterals(1)[0] = new Variable(variable - 1).WithValue(dimacs > 0);
        Commit(1, 0, variable);
    }

    public void EndClause()
    {
        ReserveEnds(1)[0] = LiteralCount;
        Count++;
    }

    public void RemoveLastClause() => LiteralCount = _starts[--Count];

    /// <summary>Room to write literals in place, which <see cref="Commit"/> then adds.</summary>
    public Span<Literal> ReserveLiterals(int count) => Reserve(ref _literals, LiteralCount, count);

    /// <summary>Room to write, for each further clause, the number of literals up to its end.</summary>
    public Span<int> ReserveEnds(int count) => Reserve(ref _starts, Count + 1, count);

    public void Commit(int literals, int clauses, int largestVariable)
    {
        LiteralCount += literals;
        Count += clauses;
        LargestVariable = Math.Max(LargestVariable, largestVariable);
    }

    public ClauseBuffer Copy()
    {
        var copy = (ClauseBuffer)MemberwiseClone();
        copy._literals = _literals[..LiteralCount];
        copy._starts = _starts[..(Count + 1)];
        return copy;
    }

    /// <summary>Hands the arrays over, in dense variables. The buffer must not be used again.</summary>
    public ClauseSet ToDenseClauseSet(out VariableNames names, CancellationToken cancellation)
    {
        var literals = new Span<Literal>(_literals, 0, LiteralCount);
        names = VariableNames.Assign(literals, LargestVariable, budget, cancellation);
        return new ClauseSet(names.Count, _literals, _starts, Count);
    }

    /// <summary>Hands the arrays over, in the user's numbering. The buffer must not be used again.</summary>
    public ClauseSet ToClauseSet() => new(LargestVariable, _literals, _starts, Count);

    private Span<T> Reserve<T>(ref T[] items, int used, int count)
    {
        if (budget is not null)
            Pay(budget, (long)LiteralCount + Count + count);

        long needed = (long)used + count;
        if (needed > items.Length)
        {
            if (needed > Array.MaxLength)
                throw new InvalidDataException("a formula holds at most 2^31 literals and as many clauses");

            budget?.Spend((long)sizeof(int) * used);

            // The spare half is never written, so it takes address space but no memory.
            T[] larger = GC.AllocateUninitializedArray<T>((int)Math.Clamp(2L * items.Length, needed, Array.MaxLength));
            Array.Copy(items, larger, used);
            items = larger;
        }

        return new Span<T>(items, used, count);
    }

    private void Pay(ReadingBudget payer, long items)
    {
        if (items <= _paidFor)
            return;

        payer.Spend(sizeof(int) * (items - _paidFor));
        _paidFor = items;
    }
}
