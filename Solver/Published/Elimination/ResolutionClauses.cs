using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;

namespace SatCluster.Solver.Published.Elimination;

/// <summary>
/// The changing clauses of <see cref="DavisPutnam"/>, each sorted. A removed clause stays in the trie: either it has
/// a variable that is gone for good, and matches nothing again, or a clause that is left subsumes it.
/// </summary>
internal sealed class ResolutionClauses(int variableCount, ProcedureRun run)
{
    private const int WasteWorthCompacting = 1 << 10;

    private readonly NativeList<Header> _headers = new(run.Heap);
    private readonly NativeList<Literal> _literals = new(run.Heap);

    // Beside each literal, its place in a chain through all clauses that have it. Links count from 1.
    private readonly NativeList<Link> _links = new(run.Heap);
    private readonly int[] _lastLink = run.NewArray<int>(2 * variableCount);
    private readonly int[] _occurrences = run.NewArray<int>(2 * variableCount);
    private readonly SubsumptionTrie _trie = new(run);
    private readonly NativeList<Variable> _changed = new(run.Heap);
    private readonly bool[] _hasChanged = run.NewArray<bool>(variableCount);
    private int _waste;

    /// <summary>The clauses that are left.</summary>
    public int Count { get; private set; }

    /// <summary>Valid until the next clause is added.</summary>
    public ReadOnlySpan<Literal> this[int clause] =>
        _literals.Span.Slice(_headers[clause].Start, _headers[clause].Length);

    public Premise PremiseOf(int clause) => _headers[clause].Premise;

    public bool IsRemoved(int clause) => _headers[clause].IsRemoved;

    /// <summary>How many of the clause's literals the unit rule has made false.</summary>
    public ref int FalseLiterals(int clause) => ref _headers[clause].FalseLiterals;

    public int Occurrences(Literal literal) => _occurrences[literal.Code];

    public bool Subsumes(ReadOnlySpan<Literal> clause) => _trie.HasSubset(clause, clause.Length);

    public bool HasProperSubsetOf(int clause) => _trie.HasSubset(this[clause], this[clause].Length - 1);

    /// <summary>Adds a sorted clause that is not empty, and returns its number.</summary>
    public int Add(ReadOnlySpan<Literal> clause, Premise premise)
    {
        _headers.Add(new Header { Start = _literals.Count, Length = clause.Length, Premise = premise });
        _literals.AddRange(clause);
        Index(_headers.Count - 1);
        CountOccurrences(clause, 1);
        return _headers.Count - 1;
    }

    public void Remove(int clause)
    {
        _headers[clause].IsRemoved = true;
        _waste += _headers[clause].Length;
        CountOccurrences(this[clause], -1);
    }

    /// <summary>Lists the clauses that have a literal, oldest first, and unlinks the removed ones.</summary>
    public void Collect(Literal literal, NativeList<int> clauses)
    {
        clauses.Clear();
        for (ref int next = ref _lastLink[literal.Code]; next != 0;)
        {
            run.Meter.Spend();
            ref Link link = ref _links[next - 1];
            if (IsRemoved(link.Clause))
            {
                next = link.Previous;
                continue;
            }

            clauses.Add(link.Clause);
            next = ref link.Previous;
        }

        clauses.Span.Reverse();
    }

    /// <summary>Hands over the variables whose clauses have changed since the last call.</summary>
    public void TakeChanged(NativeList<Variable> variables)
    {
        variables.Clear();
        variables.AddRange(_changed.Span);
        foreach (Variable variable in _changed)
            _hasChanged[variable.Index] = false;
        _changed.Clear();
    }

    /// <summary>Frees what removed clauses hold, if that is over half of all. It renumbers the clauses.</summary>
    public void CompactIfWasteful()
    {
        if (_waste < WasteWorthCompacting || _waste < _literals.Count / 2)
            return;

        foreach (Literal literal in _literals)
        {
            run.Meter.Spend();
            _lastLink[literal.Code] = 0;
        }

        _links.Clear();
        _trie.Clear();
        int kept = 0;
        for (int clause = 0; clause < _headers.Count; clause++)
        {
            if (IsRemoved(clause))
                continue;

            this[clause].CopyTo(_literals.Span[_links.Count..]);
            _headers[kept] = _headers[clause] with { Start = _links.Count };
            Index(kept++);
        }

        _headers.Resize(kept);
        _literals.Resize(_links.Count);
        _waste = 0;
    }

    private void Index(int clause)
    {
        _trie.Add(this[clause]);
        foreach (Literal literal in this[clause])
        {
            _links.Add(new Link { Clause = clause, Previous = _lastLink[literal.Code] });
            _lastLink[literal.Code] = _links.Count;
        }
    }

    private void CountOccurrences(ReadOnlySpan<Literal> clause, int change)
    {
        run.Meter.Spend();
        Count += change;
        foreach (Literal literal in clause)
        {
            _occurrences[literal.Code] += change;
            if (!_hasChanged[literal.Variable.Index])
                _changed.Add(literal.Variable);
            _hasChanged[literal.Variable.Index] = true;
        }
    }

    private struct Link
    {
        public int Clause;
        public int Previous;
    }

    private struct Header
    {
        public Premise Premise;
        public int Start;
        public int Length;
        public int FalseLiterals;
        public bool IsRemoved;
    }
}
