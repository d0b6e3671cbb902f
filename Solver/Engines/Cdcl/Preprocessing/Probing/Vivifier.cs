using SatCluster.Solver.Engines.Cdcl.Learning;
using SatCluster.Solver.Engines.Cdcl.State;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;

namespace SatCluster.Solver.Engines.Cdcl.Preprocessing.Probing;

/// <summary>
/// Vivification (Piette, Hamadi and Saïs, 2008; Luo et al., 2017) of each tier of learned clauses and of the
/// irredundant ones. Literals are tried most frequent first, and clauses in that order, so that decisions are shared.
/// </summary>
internal sealed class Vivifier(EngineState state, GlueTiers tiers)
{
    private const int Irredundant = 3;
    private const int MaxSize = 1000;

    private readonly ClauseArena _arena = state.Arena;
    private readonly ClauseProber _prober = new(state);
    private readonly LiteralTable<int> _counts = new(state.Space);
    private readonly NativeList<ClauseRef> _candidates = new(state.Heap);
    private readonly RankedList _bySecond = new(state.Heap);
    private readonly RankedList _schedule = new(state.Heap);
    private readonly RankedList _literals = new(state.Heap);
    private readonly NativeList<Literal> _order = new(state.Heap);

    /// <summary>The budget, in tenths, that may be gone after each tier. What one leaves, the next can use.</summary>
    private static ReadOnlySpan<int> TenthsSpent => [3, 6, 7, 10];

    public void Run(long tickLimit)
    {
        long start = state.Statistics.Ticks;
        for (int tier = 0; tier <= Irredundant && !state.IsHalted; tier++)
            VivifyTier(tier, start + ((tickLimit - start) * TenthsSpent[tier] / 10));
    }

    private void VivifyTier(int tier, long tickLimit)
    {
        // Sorting is not charged, so it must not cover many more clauses than the budget can try.
        CollectCandidates(tier, (int)Math.Clamp((tickLimit - state.Statistics.Ticks) / 20, 0, 200_000));
        Schedule();

        // All workers have the irredundant clauses, so each begins with other fresh ones.
        int divided = tier == Irredundant ? FreshCount() : 0, first = state.Options.StartAmong(divided);
        bool purl = state.Options.Uses(Techniques.Purl);
        for (int index = 0; index < _schedule.Count && state.CanWorkUntil(tickLimit); index++)
        {
            var reference = new ClauseRef(_schedule[index < divided ? (first + index) % divided : index]);
            Clause clause = _arena[reference];
            clause.IsVivified = true;
            Order(clause);
            state.Statistics.Ticks += 2;
            _prober.Probe(reference, _order.Span, purl);
        }

        state.Trail.Undo(0);
    }

    private int FreshCount()
    {
        int count = 0;
        while (count < _schedule.Count && !_arena[new ClauseRef(_schedule[count])].IsVivified)
            count++;
        return count;
    }

    /// <summary>Takes the tier's clauses that have not had their turn; when all have, a new turn starts.</summary>
    private void CollectCandidates(int tier, int limit)
    {
        (int first, int second) = tiers.FocusedLimits;
        int start = tier == Irredundant ? state.Options.StartAmong(state.Clauses.IrredundantCount) : 0;
        _candidates.Clear();
        _counts.Clear();
        for (int pass = 0; pass < 2 && _candidates.Count < limit && !state.IsCancelled; pass++)
        {
            int fresh = _candidates.Count;
            for (int place = start; place < start + _arena.Count; place++)
            {
                ClauseRef reference = _arena.At(place < _arena.Count ? place : place - _arena.Count);
                Clause clause = _arena[reference];
                if (clause.IsGarbage || clause.Size is 2 or > MaxSize || clause.IsVivified != (pass == 1))
                    continue;
                int glueTier = clause.Glue <= first ? 0 : clause.Glue <= second ? 1 : 2;
                if (tier != (clause.IsRedundant ? glueTier : Irredundant))
                    continue;

                if (pass == 1 && fresh == 0)
                    clause.IsVivified = false;
                if (_candidates.Count < limit)
                    _candidates.Add(reference);
            }
        }

        foreach (ClauseRef reference in _candidates)
        {
            foreach (Literal literal in _arena[reference].Literals)
                _counts[literal]++;
        }
    }

    /// <summary>
    /// Fresh clauses first, then by the two most frequent literals: a stable sort on each, the minor first.
    /// </summary>
    private void Schedule()
    {
        _bySecond.Clear();
        foreach (ClauseRef reference in _candidates)
            _bySecond.Add(TwoLowestRanks(_arena[reference]).Second, reference.Offset);
        _bySecond.Sort();

        _schedule.Clear();
        for (int index = 0; index < _bySecond.Count; index++)
        {
            Clause clause = _arena[new ClauseRef(_bySecond[index])];
            _schedule.Add(TwoLowestRanks(clause).First | (clause.IsVivified ? 1u << 31 : 0), _bySecond[index]);
        }

        _schedule.Sort();
    }

    private (uint First, uint Second) TwoLowestRanks(Clause clause)
    {
        uint first = uint.MaxValue, second = uint.MaxValue;
        foreach (Literal literal in clause.Literals)
        {
            uint rank = RankOf(literal);
            second = Math.Min(second, Math.Max(first, rank));
            first = Math.Min(first, rank);
        }

        return (first, second);
    }

    /// <summary>31 bits, lower for a more frequent literal. The code's low bits keep equal counts apart.</summary>
    private uint RankOf(Literal literal) =>
        (uint)(((0x7FFF - Math.Min(_counts[literal], 0x7FFF)) << 16) | (literal.Code & 0xFFFF));

    private void Order(Clause clause)
    {
        _literals.Clear();
        foreach (Literal literal in clause.Literals)
            _literals.Add(RankOf(literal), literal.Code);
        _literals.Sort();
        _order.Clear();
        for (int index = 0; index < _literals.Count; index++)
            _order.Add(new Literal(_literals[index]));
    }
}
