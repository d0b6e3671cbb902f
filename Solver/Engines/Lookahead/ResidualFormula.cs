using System.Runtime.CompilerServices;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;

namespace SatCluster.Solver.Engines.Lookahead;

internal readonly record struct Pair(int First, int Second);

internal readonly record struct Triple(int First, int Second, int Third);

/// <summary>
/// What the trail leaves of the formula: the open literals of the unsatisfied clauses, as codes, in flat lists by size.
/// Each is filtered from an earlier one on a stack. Only one that has shrunk by a fifth is pushed, so the stack holds
/// at most five times the formula however deep the search goes.
/// </summary>
internal sealed unsafe class ResidualFormula(NativeHeap heap, int variables)
{
    private readonly NativeList<Pair> _pairs = new(heap);
    private readonly NativeList<Triple> _triples = new(heap);
    private readonly NativeList<int> _longWords = new(heap);
    private readonly NativeList<int> _variables = new(heap);
    private readonly NativeList<Frame> _frames = new(heap);
    private Frame _current;

    public ReadOnlySpan<Pair> Pairs => _pairs.Span[_current.PairStart..];

    public ReadOnlySpan<Triple> Triples => _triples.Span[_current.TripleStart..];

    /// <summary>The clauses of four or more literals, each after its size.</summary>
    public ReadOnlySpan<int> LongWords => _longWords.Span[_current.LongStart..];

    /// <summary>The code of the positive literal of each open variable.</summary>
    public ReadOnlySpan<int> Variables => _variables.Span;

    /// <summary>About the number of literals: what one pass over it costs.</summary>
    public long Size => _current.Size + _variables.Count;

    /// <summary>Adds a clause of two or more literals, before the first <see cref="Reduce"/>.</summary>
    public void Add(ReadOnlySpan<Literal> clause)
    {
        if (clause.Length == 2)
        {
            _pairs.Add(new Pair(clause[0].Code, clause[1].Code));
        }
        else if (clause.Length == 3)
        {
            _triples.Add(new Triple(clause[0].Code, clause[1].Code, clause[2].Code));
        }
        else
        {
            _longWords.Add(clause.Length);
            foreach (Literal literal in clause)
                _longWords.Add(literal.Code);
        }
    }

    public void Backtrack(int level)
    {
        while (_frames.Count > 0 && _frames.Last.Level > level)
            _frames.Pop();
    }

    /// <summary>Catches up with a trail that has no conflict.</summary>
    public void Reduce(DecisionTrail trail)
    {
        if (_frames.Count == 0)
            _frames.Add(new Frame(0, 0, _pairs.Count, 0, _triples.Count, 0, _longWords.Count));

        // The filters write each clause before they know whether it stays, so each list has room for all.
        Frame from = _frames.Last;
        long longWords = from.LongEnd - from.LongStart;
        long triples = from.TripleEnd - from.TripleStart + (longWords / 4) + 1;
        _pairs.Reserve(from.PairEnd + triples + from.PairEnd - from.PairStart);
        _triples.Reserve(from.TripleEnd + triples);
        _longWords.Reserve(from.LongEnd + longWords + 1);
        Filter(trail.Values, from);
        _current = new Frame(
            trail.Level, from.PairEnd, _pairs.Count, from.TripleEnd, _triples.Count, from.LongEnd, _longWords.Count);
        if (5 * _current.Size < 4 * from.Size)
            _frames.Add(_current);
        ListVariables(trail.Values);
    }

    /// <summary>
    /// Whether a clause has only negative literals, or only positive ones. If not, the other sign satisfies all.
    /// </summary>
    public bool HasUniformClause(bool negative)
    {
        int flip = negative ? 1 : 0;
        foreach ((int first, int second) in Pairs)
        {
            if ((((first ^ flip) | (second ^ flip)) & 1) == 0)
                return true;
        }

        foreach ((int first, int second, int third) in Triples)
        {
            if ((((first ^ flip) | (second ^ flip) | (third ^ flip)) & 1) == 0)
                return true;
        }

        for (ReadOnlySpan<int> rest = LongWords; !rest.IsEmpty; rest = rest[(rest[0] + 1)..])
        {
            int signs = 0;
            foreach (int code in rest.Slice(1, rest[0]))
                signs |= code ^ flip;
            if ((signs & 1) == 0)
                return true;
        }

        return false;
    }

    /// <summary>No branch depends on a value, as each would be a coin toss.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Filter(byte* values, Frame from)
    {
        Pair* pair = _pairs.Pointer + from.PairEnd;
        for (Pair* read = _pairs.Pointer + from.PairStart, end = pair; read != end; read++)
        {
            *pair = *read;
            pair += (values[(uint)read->First] | values[(uint)read->Second]) == DecisionTrail.Open ? 1 : 0;
        }

        Triple* triple = _triples.Pointer + from.TripleEnd;
        for (Triple* read = _triples.Pointer + from.TripleStart, end = triple; read != end; read++)
        {
            int first = read->First, second = read->Second, third = read->Third;
            int firstValue = values[(uint)first], thirdValue = values[(uint)third];
            int sum = firstValue + values[(uint)second] + thirdValue;
            *triple = new Triple(first, second, third);
            triple += sum == DecisionTrail.Open ? 1 : 0;

            // The middle literal takes the place of a false outer one.
            *pair = new Pair(first + ((second - first) & -firstValue), third + ((second - third) & -thirdValue));
            pair += sum == DecisionTrail.False ? 1 : 0;
        }

        int* clause = _longWords.Pointer + from.LongEnd;
        for (int* read = _longWords.Pointer + from.LongStart, end = clause; read != end;)
        {
            int size = 0, union = 0;
            for (int left = *read++; left > 0; left--, read++)
            {
                int value = values[(uint)*read];
                clause[size + 1] = *read;
                size += value == DecisionTrail.Open ? 1 : 0;
                union |= value;
            }

            size &= (union / DecisionTrail.True) - 1;
            *pair = new Pair(clause[1], clause[2]);
            pair += size == 2 ? 1 : 0;
            *triple = new Triple(clause[1], clause[2], clause[3]);
            triple += size == 3 ? 1 : 0;
            clause[0] = size;
            clause += (size + 1) & ((3 - size) >> 31);
        }

        _pairs.Resize(pair - _pairs.Pointer);
        _triples.Resize(triple - _triples.Pointer);
        _longWords.Resize(clause - _longWords.Pointer);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ListVariables(byte* values)
    {
        _variables.Reserve(variables + 1);
        int* next = _variables.Pointer;
        for (int code = 0, end = 2 * variables; code < end; code += 2)
        {
            *next = code;
            next += values[code] == DecisionTrail.Open ? 1 : 0;
        }

        _variables.Resize(next - _variables.Pointer);
    }

    private readonly record struct Frame(
        int Level, int PairStart, int PairEnd, int TripleStart, int TripleEnd, int LongStart, int LongEnd)
    {
        public long Size => (2L * (PairEnd - PairStart)) + (3L * (TripleEnd - TripleStart)) + LongEnd - LongStart;
    }
}
