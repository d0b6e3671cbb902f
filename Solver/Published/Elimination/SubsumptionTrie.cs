using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;

namespace SatCluster.Solver.Published.Elimination;

/// <summary>
/// Sorted, non-empty clauses, kept so that a search for a subset of another clause visits only prefixes that are
/// subsets themselves. The edges lie in one hash table, so a node's number of children does not matter.
/// </summary>
internal sealed class SubsumptionTrie
{
    private const int Root = 1;
    private const int SmallestTable = 256;

    private readonly ProcedureRun _run;
    private readonly NativeList<Visit> _visits;
    private NativeList<Edge> _table;
    private NativeList<Edge> _spare;
    private int _lastNode;

    public SubsumptionTrie(ProcedureRun run)
    {
        _run = run;
        _visits = new NativeList<Visit>(run.Heap);
        _table = new NativeList<Edge>(run.Heap);
        _spare = new NativeList<Edge>(run.Heap);
        Clear();
    }

    public void Clear()
    {
        _table.Reset(SmallestTable);
        _lastNode = Root;
    }

    public void Add(ReadOnlySpan<Literal> clause)
    {
        _run.Meter.Spend(clause.Length);
        while (3L * (_lastNode + clause.Length) > 2L * _table.Count)
            Grow();

        for (int at = 0, node = Root; at < clause.Length; at++)
        {
            ref Edge edge = ref Find(node, clause[at]);
            if (edge.Parent == 0)
                edge = new Edge { Parent = node, Literal = clause[at], Child = ++_lastNode };
            else if (edge.Onward == 0)
                return;

            // A clause that ends here subsumes all that went on, so their paths may be cut off.
            edge.Onward = at + 1 == clause.Length ? 0 : edge.Onward | BitOf(clause[at + 1]);
            node = edge.Child;
        }
    }

    /// <summary>Whether a clause of at most <paramref name="longest"/> literals is a subset of this one.</summary>
    public bool HasSubset(ReadOnlySpan<Literal> clause, int longest)
    {
        _visits.Clear();
        _visits.Add(new Visit(Root, uint.MaxValue, 0, 0));
        while (_visits.Count > 0)
        {
            (int node, uint onward, int from, int depth) = _visits.Pop();
            _run.Meter.Spend();
            for (int at = clause.Length - 1; at >= from && depth < longest; at--)
            {
                if ((onward & BitOf(clause[at])) == 0 || Find(node, clause[at]) is not { Parent: not 0 } edge)
                    continue;
                if (edge.Onward == 0)
                    return true;

                _visits.Add(new Visit(edge.Child, edge.Onward, at + 1, depth + 1));
            }
        }

        return false;
    }

    private static uint BitOf(Literal literal) => 1u << (literal.Code & 31);

    /// <summary>The edge, or the free place where it belongs.</summary>
    private ref Edge Find(int parent, Literal literal)
    {
        int mask = _table.Count - 1;
        ulong key = ((ulong)parent << 32) | (uint)literal.Code;
        int place = (int)((key * 0x9E3779B97F4A7C15) >> (64 - int.PopCount(mask)));
        while (_table[place].Parent != 0 && (_table[place].Parent != parent || _table[place].Literal != literal))
            place = (place + 1) & mask;
        return ref _table[place];
    }

    private void Grow()
    {
        (_table, _spare) = (_spare, _table);

        // A list that holds no memory comes back zeroed.
        _table.Resize(2L * _spare.Count);
        foreach (Edge edge in _spare)
        {
            _run.Meter.Spend();
            if (edge.Parent != 0)
                Find(edge.Parent, edge.Literal) = edge;
        }

        _spare.Release();
    }

    private readonly record struct Visit(int Node, uint Onward, int From, int Depth);

    private struct Edge
    {
        public int Parent;
        public Literal Literal;
        public int Child;

        /// <summary>A filter of the literals that lead on from the child; 0 if a clause ends there.</summary>
        public uint Onward;
    }
}
