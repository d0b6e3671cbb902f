namespace SatCluster.Solver.Formulas.Clauses;

/// <summary>Collects clauses into a <see cref="ClauseSet"/>, which takes over its arrays.</summary>
internal sealed class ClauseSetBuilder(bool keepIds = false, int clauseCapacity = 16, int literalCapacity = 64)
{
    private Literal[] _literals = GC.AllocateUninitializedArray<Literal>(literalCapacity);
    private int[] _starts = new int[clauseCapacity + 1];
    private long[]? _ids = keepIds ? new long[clauseCapacity + 1] : null;

    public int Count { get; private set; }

    public void Add(ReadOnlySpan<Literal> clause, long id = 0)
    {
        int start = _starts[Count];
        int end = checked(start + clause.Length);
        if (end > _literals.Length)
            Array.Resize(ref _literals, Grown(end));
        if (Count + 1 == _starts.Length)
        {
            Array.Resize(ref _starts, Grown(Count + 2));
            if (_ids is not null)
                Array.Resize(ref _ids, _starts.Length);
        }

        clause.CopyTo(_literals.AsSpan(start));
        _ids?[Count] = id;
        _starts[++Count] = end;
    }

    public ClauseSet Build(int variableCount) => new(variableCount, _literals, _starts, Count, _ids);

    private static int Grown(int needed) => (int)Math.Max(needed, Math.Min(Array.MaxLength, needed * 3L / 2));
}
