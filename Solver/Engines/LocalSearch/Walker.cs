using System.Runtime.CompilerServices;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;

namespace SatCluster.Solver.Engines.LocalSearch;

/// <summary>
/// probSAT (Balint and Schöning, 2012): takes a false clause and flips one of its variables, the more likely the fewer
/// clauses that breaks. Each clause keeps the XOR of its true literals' variables, which names the one that it
/// depends on, so the break counts are always at hand.
/// </summary>
internal sealed unsafe class Walker(NativeHeap heap, SeededRandom random)
{
    private const int MaxBreaks = 63;
    private const int CancellationMask = 0xFFF;

    private readonly NativeList<Literal> _literals = new(heap);
    private readonly NativeList<int> _clauseStarts = new(heap);
    private readonly NativeList<int> _occurrences = new(heap);
    private readonly NativeList<int> _occurrenceStarts = new(heap);
    private readonly NativeList<Support> _supports = new(heap);
    private readonly NativeList<int> _falseClauses = new(heap);
    private readonly NativeList<int> _breaks = new(heap);
    private readonly NativeList<bool> _values = new(heap);
    private readonly NativeList<bool> _best = new(heap);
    private readonly NativeList<int> _flipsSinceBest = new(heap);
    private readonly NativeList<float> _weights = new(heap);
    private readonly NativeList<float> _sums = new(heap);
    private ClauseSet? _borrowed;

    public long Ticks { get; private set; }

    public int ClauseCount => _borrowed?.Count ?? _clauseStarts.Count - 1;

    public double AverageSize => (double)(_borrowed?.LiteralCount ?? _literals.Count) / Math.Max(1, ClauseCount);

    /// <summary>The fewest false clauses since <see cref="Start"/>.</summary>
    public int FewestFalse { get; private set; }

    public long TicksAtFewest { get; private set; }

    /// <summary>The current assignment, which the caller fills before <see cref="Start"/>.</summary>
    public Span<bool> Values => _values.Span;

    /// <summary>The assignment that had <see cref="FewestFalse"/>.</summary>
    public ReadOnlySpan<bool> Best => _best.Span;

    /// <param name="variables">How many there are.</param>
    /// <param name="borrowed">
    /// Clauses as <see cref="Add"/> wants them, to read in place; or null if they will be added.
    /// </param>
    public void Reset(int variables, ClauseSet? borrowed = null)
    {
        _borrowed = borrowed;
        _literals.Clear();
        _clauseStarts.Reset(1);
        _values.Reset(variables);
        _occurrenceStarts.Reset((2 * variables) + 1);
    }

    /// <summary>Adds a clause that is not empty and has no variable twice.</summary>
    public void Add(ReadOnlySpan<Literal> clause)
    {
        _literals.AddRange(clause);
        _clauseStarts.Add(_literals.Count);
    }

    /// <summary>Builds the occurrence lists and counts from the clauses and values. False if cancelled.</summary>
    public bool Start(CancellationToken cancellation)
    {
        for (int clause = 0; clause < ClauseCount; clause++)
        {
            if ((clause & CancellationMask) == 0 && cancellation.IsCancellationRequested)
                return false;
            _sums.Reserve(ClauseAt(clause).Length);
            foreach (Literal literal in ClauseAt(clause))
                _occurrenceStarts[literal.Code]++;
        }

        int total = 0;
        foreach (ref int start in _occurrenceStarts)
            start = total += start;
        _occurrences.Resize(total);
        _supports.Resize(ClauseCount);
        _falseClauses.Clear();
        _breaks.Reset(_values.Count);
        for (int clause = ClauseCount - 1; clause >= 0; clause--)
        {
            if ((clause & CancellationMask) == 0 && cancellation.IsCancellationRequested)
                return false;
            Connect(clause);
        }

        Ticks += total / 2;
        FewestFalse = _falseClauses.Count;
        _best.Clear();
        _best.AddRange(_values.Span);
        _flipsSinceBest.Clear();
        return true;
    }

    /// <summary>Sets the chance of a flip from the clauses that it breaks.</summary>
    public void Weigh(Func<int, double> weightOf)
    {
        _weights.Clear();
        for (int breaks = 0; breaks <= MaxBreaks; breaks++)
            _weights.Add((float)Math.Max(weightOf(breaks), 1e-30));
    }

    /// <summary>Flips until no clause is false, which it reports, or the ticks are spent.</summary>
    public bool Walk(long ticks, CancellationToken cancellation)
    {
        long limit = Ticks + Math.Min(ticks, long.MaxValue - Ticks);
        while (_falseClauses.Count > 0 && Ticks < limit && !cancellation.IsCancellationRequested)
        {
            Literal flipped = Pick(_falseClauses[random.Below(_falseClauses.Count)]);
            Flip(flipped);
            if (_flipsSinceBest.Count <= _values.Count)
                _flipsSinceBest.Add(flipped.Variable.Index);
            if (_falseClauses.Count < FewestFalse)
                SaveBest();
        }

        return _falseClauses.Count == 0;
    }

    public void Release()
    {
        _literals.Release();
        _clauseStarts.Release();
        _occurrences.Release();
        _supports.Release();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<Literal> ClauseAt(int clause) => _borrowed is null
        ? Unchecked.Span(_literals.Pointer + _clauseStarts[clause], _clauseStarts[clause + 1] - _clauseStarts[clause])
        : _borrowed[clause];

    private void Connect(int clause)
    {
        Support support = default;
        foreach (Literal literal in ClauseAt(clause))
        {
            _occurrences[--_occurrenceStarts[literal.Code]] = clause;
            if (literal.IsTrueIn(_values.Span))
            {
                support.Count++;
                support.Variables ^= literal.Variable.Index;
            }
        }

        _supports[clause] = support;
        if (support.Count == 0)
            AddFalse(clause);
        else if (support.Count == 1)
            _breaks[support.Variables]++;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Literal Pick(int clause)
    {
        ReadOnlySpan<Literal> literals = ClauseAt(clause);
        int size = literals.Length;
        float* sums = _sums.Pointer;
        float sum = 0;
        for (int index = 0; index < size; index++)
            sums[index] = sum += _weights[Math.Min(_breaks[literals[index].Variable.Index], MaxBreaks)];

        float point = sum * random.NextFraction();
        int chosen = 0;
        for (int index = 0; index < size - 1; index++)
            chosen += sums[index] <= point ? 1 : 0;
        return literals[chosen];
    }

    /// <summary>
    /// Break counts change by arithmetic, not by branches, which would be mispredicted half the time.
    /// </summary>
    private void Flip(Literal madeTrue)
    {
        int variable = madeTrue.Variable.Index, ownBreaks = 0;
        _values[variable] = !madeTrue.IsNegative;
        Support* supports = _supports.Pointer;
        int* breaks = _breaks.Pointer, starts = _occurrenceStarts.Pointer, occurrences = _occurrences.Pointer;
        int code = madeTrue.Code;
        for (int* next = occurrences + starts[code], end = occurrences + starts[code + 1]; next < end; next++)
        {
            Support* support = supports + *next;
            int wasCritical = support->Count == 1 ? 1 : 0;
            breaks[support->Variables & -wasCritical] -= wasCritical;
            if (support->Count++ == 0)
            {
                RemoveFalse(*next);
                ownBreaks++;
            }

            support->Variables ^= variable;
        }

        code = (~madeTrue).Code;
        for (int* next = occurrences + starts[code], end = occurrences + starts[code + 1]; next < end; next++)
        {
            Support* support = supports + *next;
            support->Variables ^= variable;
            int isCritical = --support->Count == 1 ? 1 : 0;
            breaks[support->Variables & -isCritical] += isCritical;
            if (support->Count == 0)
                AddFalse(*next);
        }

        breaks[variable] = ownBreaks;
        Ticks += 4 + ((starts[(2 * variable) + 2] - starts[2 * variable]) >> 2);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddFalse(int clause)
    {
        _supports[clause].Variables = _falseClauses.Count;
        _falseClauses.Add(clause);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void RemoveFalse(int clause)
    {
        int last = _falseClauses.Last, place = _supports[clause].Variables;
        _falseClauses[place] = last;
        _supports[last].Variables = place;
        _supports[clause].Variables = 0;
        _falseClauses.Pop();
    }

    /// <summary>Copies only what was flipped since the last record, unless that is more than everything.</summary>
    private void SaveBest()
    {
        (FewestFalse, TicksAtFewest) = (_falseClauses.Count, Ticks);
        if (_flipsSinceBest.Count > _values.Count)
        {
            _values.Span.CopyTo(_best.Span);
        }
        else
        {
            foreach (int variable in _flipsSinceBest)
                _best[variable] = _values[variable];
        }

        _flipsSinceBest.Clear();
    }

    private struct Support
    {
        public int Count;

        /// <summary>
        /// The XOR of the true literals' variables; or, while there are none, its place among the false clauses.
        /// </summary>
        public int Variables;
    }
}
