using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;
using LaneSet = System.Runtime.Intrinsics.Vector256<ulong>;

namespace SatCluster.Solver.Engines.Lookahead;

/// <summary>
/// Up to 256 looks at once, a bit for each: a lane assumes one literal of a candidate and propagates it. When a lane
/// meets a conflict its literal has failed, and the negation is made true in all lanes.
/// </summary>
internal sealed unsafe class Lanes
{
    public const int Count = 256;
    public const int Words = Count / 64;

    private const int CacheLine = 64;
    private const ulong EvenLanes = 0x5555555555555555;

    // Each sweep follows a chain of implications at least one step further. Stopping early only weakens the looks.
    private const int MostSweeps = 40;

    private readonly ResidualFormula _formula;
    private readonly Candidates _candidates;
    private readonly ImplicationOrder? _order;
    private readonly LaneSet* _truth;

    // For each variable, the lanes in which it had a value after the last sweep.
    private readonly LaneSet* _assigned;

    // Four words each, in native memory, so that a lane can be reached by its number.
    private readonly ulong* _alive;
    private readonly ulong* _failed;

    /// <param name="heap">Holds the tables.</param>
    /// <param name="formula">What the lanes propagate over.</param>
    /// <param name="candidates">What they assume.</param>
    /// <param name="order">The formula's binary clauses in order, or null to take them as they come.</param>
    /// <param name="variables">The number of variables.</param>
    public Lanes(
        NativeHeap heap, ResidualFormula formula, Candidates candidates, ImplicationOrder? order, int variables)
    {
        (_formula, _candidates, _order) = (formula, candidates, order);
        var words = new NativeList<ulong>(heap);
        words.Resize(Words * ((3L * variables) + 4));
        _truth = (LaneSet*)(((nuint)words.Pointer + CacheLine - 1) & ~(nuint)(CacheLine - 1));
        _assigned = _truth + (2L * variables);
        _alive = (ulong*)(_assigned + variables);
        _failed = _alive + Words;
        Failures = new NativeList<Literal>(heap);
    }

    /// <summary>
    /// The literals that failed, in order and nested: each is followed by those that fail under it, and then by none.
    /// </summary>
    public NativeList<Literal> Failures { get; }

    /// <summary>Whether propagation is complete in every lane that is alive.</summary>
    public bool IsSaturated { get; private set; }

    public long LiteralsVisited { get; private set; }

    /// <summary>One word of the table: entry <c>Words * code</c> has the lanes in which that literal is true.</summary>
    public ulong* TruthIn(int word) => (ulong*)_truth + word;

    public ulong AliveIn(int word) => _alive[word];

    /// <summary>Whether both lanes of this lane's candidate are alive.</summary>
    public bool IsOpen(int lane) => ((_alive[lane >> 6] >> (lane & ~1)) & 3) == 3;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Start()
    {
        foreach (int code in _formula.Variables)
            _truth[code] = _truth[code + 1] = _assigned[code >> 1] = LaneSet.Zero;

        *(LaneSet*)_alive = *(LaneSet*)_failed = LaneSet.Zero;
        Failures.Clear();
        for (int lane = 0; lane < _candidates.LaneCount; lane++)
        {
            ((ulong*)(_truth + _candidates.LiteralOf(lane).Code))[lane >> 6] = 1UL << lane;
            _alive[lane >> 6] |= 1UL << lane;
        }
    }

    /// <summary>Starts as a copy of other lanes, with all that holds in one of them made true in every lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void StartUnder(Lanes outer, int lane)
    {
        LaneSet* from = outer._truth, to = _truth;
        ulong* chosen = outer.TruthIn(lane >> 6);
        foreach (int code in _formula.Variables)
        {
            to[code] = from[code] | Vector256.Create(0 - ((chosen[Words * (long)code] >> lane) & 1));
            to[code + 1] = from[code + 1] | Vector256.Create(0 - ((chosen[Words * (code + 1L)] >> lane) & 1));
            _assigned[code >> 1] = LaneSet.Zero;
        }

        LaneSet open = BothOfPair(*(LaneSet*)outer._alive);
        *(LaneSet*)_alive = open | (open << 1);
        *(LaneSet*)_failed = LaneSet.Zero;
        Failures.Clear();
    }

    /// <summary>Gives up the lanes of candidates that have a value by now.</summary>
    public void DropAssigned(DecisionTrail trail)
    {
        for (int lane = 0; lane < _candidates.LaneCount; lane += 2)
        {
            ulong pair = trail.ValueOf(_candidates.LiteralOf(lane)) == DecisionTrail.Open ? 0UL : 3UL;
            _alive[lane >> 6] &= ~(pair << lane);
        }
    }

    /// <summary>Notes that a lane's literal fails. Returns false if its negation has failed too.</summary>
    /// <param name="lane">The lane.</param>
    /// <param name="under">What fails under its literal, where propagation alone finds no conflict.</param>
    public bool Fail(int lane, ReadOnlySpan<Literal> under = default)
    {
        Refute(_candidates.LiteralOf(lane), under);
        _alive[lane >> 6] &= ~(1UL << lane);
        _failed[lane >> 6] |= 1UL << lane;
        return ((_failed[lane >> 6] >> (lane ^ 1)) & 1) == 0;
    }

    /// <summary>Sweeps until no lane changes. Returns false if both literals of a candidate fail.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Saturate(CancellationToken cancellation)
    {
        IsSaturated = false;
        ulong* conflicting = stackalloc ulong[Words];
        for (int sweep = 0; sweep < MostSweeps && !IsSaturated; sweep++)
        {
            cancellation.ThrowIfCancellationRequested();
            Sweep(backwards: (sweep & 1) != 0);
            LaneSet conflicts = LaneSet.Zero, changes = LaneSet.Zero;
            LaneSet* truth = _truth, assigned = _assigned;
            foreach (int code in _formula.Variables)
            {
                LaneSet isTrue = truth[(uint)code], isFalse = truth[(uint)code + 1];
                conflicts |= isTrue & isFalse;
                changes |= (isTrue | isFalse) ^ assigned[(uint)code >> 1];
                assigned[(uint)code >> 1] = isTrue | isFalse;
            }

            *(LaneSet*)conflicting = conflicts & *(LaneSet*)_alive;
            if (*(LaneSet*)conflicting == LaneSet.Zero)
                IsSaturated = (changes & *(LaneSet*)_alive) == LaneSet.Zero && !FindNecessaryLiterals();
            else if (!FailAll(conflicting))
                return false;
        }

        return true;
    }

    /// <summary>The even lanes that are in the set together with the next lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static LaneSet BothOfPair(LaneSet lanes) => lanes & (lanes >>> 1) & Vector256.Create(EvenLanes);

    private void Sweep(bool backwards)
    {
        LiteralsVisited += _formula.Size;
        if (_order is null)
            LaneSweeps.Pairs(_truth, _formula.Pairs);
        else
            LaneSweeps.Follow(_truth, _order.Implications);
        LaneSweeps.Triples(_truth, _formula.Triples, backwards);
        if (!_formula.LongWords.IsEmpty)
            LaneSweeps.Long(_truth, _formula.LongWords);
    }

    private bool FailAll(ulong* lanes)
    {
        for (int word = 0; word < Words; word++)
        {
            for (ulong left = lanes[word]; left != 0; left &= left - 1)
            {
                if (!Fail((64 * word) + BitOperations.TrailingZeroCount(left)))
                    return false;
            }
        }

        return true;
    }

    /// <summary>A literal that both values of a candidate imply holds in every lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool FindNecessaryLiterals()
    {
        int before = Failures.Count;
        LaneSet alive = *(LaneSet*)_alive;
        ReadOnlySpan<int> variables = _formula.Variables;
        for (int index = 0; index < 2 * variables.Length; index++)
        {
            int code = variables[index >> 1] | (index & 1);
            LaneSet implying = _truth[code] & alive, pairs = BothOfPair(implying);
            if (pairs == LaneSet.Zero || implying == alive)
                continue;

            int word =
                BitOperations.TrailingZeroCount(~Vector256.Equals(pairs, LaneSet.Zero).ExtractMostSignificantBits());
            int lane = (64 * word) + BitOperations.TrailingZeroCount(pairs[word]);
            Refute(~new Literal(code), [_candidates.LiteralOf(lane), Literal.None]);
        }

        return Failures.Count > before;
    }

    private void Refute(Literal literal, ReadOnlySpan<Literal> under)
    {
        Failures.Add(literal);
        foreach (Literal nested in under)
            Failures.Add(nested);
        Failures.Add(Literal.None);
        new Span<ulong>(_truth + (~literal).Code, Words).Fill(ulong.MaxValue);
    }
}
