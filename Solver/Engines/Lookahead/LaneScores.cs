using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using SatCluster.Solver.Memory;

namespace SatCluster.Solver.Engines.Lookahead;

/// <summary>
/// How much each look constrains the formula: the weight of the clauses that it shortens and does not satisfy, and of
/// the literals that it implies.
/// </summary>
internal sealed unsafe class LaneScores(NativeHeap heap, ResidualFormula formula, RecursiveWeights weights)
{
    private const int MostFalseCounted = 15;
    private const float ImpliedWeight = 0.3f;

    // Row b has all bits set in the elements that the bits of b name.
    private static readonly int[] ByteSpreads = SpreadBytes();

    private readonly NativeList<Gain> _gains = new(heap);
    private readonly float[] _scores = new float[Lanes.Count];
    private readonly ulong[] _autarkies = new ulong[Lanes.Words];

    public float this[int lane] => _scores[lane];

    /// <summary>The lanes of that word that satisfy every clause they touch.</summary>
    public ulong AutarkiesIn(int word) => _autarkies[word];

    /// <summary>Scores the 64 lanes of one word.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Measure(Lanes lanes, int word)
    {
        _gains.Reserve(formula.Size + formula.Variables.Length + 1);
        ulong* truth = lanes.TruthIn(word);
        ulong alive = lanes.AliveIn(word), shortening = 0;
        float* weightOf = weights.Weights;
        Gain* gain = _gains.Pointer;
        foreach (ref readonly Triple triple in formula.Triples)
        {
            nuint first = (uint)triple.First, second = (uint)triple.Second, third = (uint)triple.Third;
            ulong open =
                alive & ~(truth[Lanes.Words * first] | truth[Lanes.Words * second] | truth[Lanes.Words * third]);
            gain = Note(gain, open & truth[Lanes.Words * (first ^ 1)], weightOf[second] * weightOf[third]);
            gain = Note(gain, open & truth[Lanes.Words * (second ^ 1)], weightOf[first] * weightOf[third]);
            gain = Note(gain, open & truth[Lanes.Words * (third ^ 1)], weightOf[first] * weightOf[second]);
        }

        if (!formula.LongWords.IsEmpty)
            gain = NoteLongClauses(gain, truth, alive);
        for (Gain* noted = _gains.Pointer; noted != gain; noted++)
            shortening |= noted->Lanes;
        _autarkies[word] = lanes.IsSaturated ? alive & ~shortening : 0;

        foreach (int code in formula.Variables)
        {
            gain = Note(gain, alive & truth[Lanes.Words * (long)code], ImpliedWeight);
            gain = Note(gain, alive & truth[Lanes.Words * (code + 1L)], ImpliedWeight);
        }

        AddUp(_gains.Pointer, gain, _scores.AsSpan(64 * word, 64));
    }

    /// <summary>Keeps a gain only if some lane has it, without a branch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Gain* Note(Gain* gain, ulong lanes, float weight)
    {
        gain->Lanes = lanes;
        gain->Weight = weight;
        return gain + (lanes != 0 ? 1 : 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Gain* NoteLongClauses(Gain* gain, ulong* truth, ulong alive)
    {
        float* weightOf = weights.Weights;
        for (ReadOnlySpan<int> rest = formula.LongWords; !rest.IsEmpty; rest = rest[(rest[0] + 1)..])
        {
            // Each lane's number of false literals, one binary digit to a variable.
            ulong ones = 0, twos = 0, fours = 0, eights = 0, beyond = 0, open = alive;
            float sum = 0;
            ReadOnlySpan<int> clause = rest.Slice(1, rest[0]);
            foreach (int code in clause)
            {
                sum += weightOf[code];
                open &= ~truth[Lanes.Words * (long)code];
                ulong carry = truth[Lanes.Words * (code ^ 1L)];
                (ones, carry) = (ones ^ carry, ones & carry);
                (twos, carry) = (twos ^ carry, twos & carry);
                (fours, carry) = (fours ^ carry, fours & carry);
                (eights, beyond) = (eights ^ carry, beyond | (eights & carry));
            }

            float mean = sum / clause.Length;
            open &= ones | twos | fours | eights | beyond;
            for (int count = 1; open != 0; count++)
            {
                ulong differing = (ones ^ Spread(count, 0)) | (twos ^ Spread(count, 1))
                    | (fours ^ Spread(count, 2)) | (eights ^ Spread(count, 3)) | beyond;
                ulong lanes = count == MostFalseCounted ? open : open & ~differing;
                gain = Note(gain, lanes, mean * mean * RecursiveWeights.FactorOf(clause.Length - count));
                open ^= lanes;
            }
        }

        return gain;

        static ulong Spread(int number, int digit) => 0 - (ulong)((number >> digit) & 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddUp(Gain* gain, Gain* end, Span<float> scores)
    {
        Vector256<float> sum0 = default, sum1 = default, sum2 = default, sum3 = default;
        Vector256<float> sum4 = default, sum5 = default, sum6 = default, sum7 = default;
        fixed (int* table = ByteSpreads)
        {
            for (var spreads = (Vector256<float>*)table; gain != end; gain++)
            {
                var weight = Vector256.Create(gain->Weight);
                byte* lanes = (byte*)&gain->Lanes;
                sum0 += weight & spreads[lanes[0]];
                sum1 += weight & spreads[lanes[1]];
                sum2 += weight & spreads[lanes[2]];
                sum3 += weight & spreads[lanes[3]];
                sum4 += weight & spreads[lanes[4]];
                sum5 += weight & spreads[lanes[5]];
                sum6 += weight & spreads[lanes[6]];
                sum7 += weight & spreads[lanes[7]];
            }
        }

        Span<Vector256<float>> sums = MemoryMarshal.Cast<float, Vector256<float>>(scores);
        (sums[0], sums[1], sums[2], sums[3]) = (sum0, sum1, sum2, sum3);
        (sums[4], sums[5], sums[6], sums[7]) = (sum4, sum5, sum6, sum7);
    }

    private static int[] SpreadBytes()
    {
        int[] spreads = new int[256 * 8];
        for (int index = 0; index < spreads.Length; index++)
            spreads[index] = -(((index >> 3) >> (index & 7)) & 1);
        return spreads;
    }

    private struct Gain
    {
        public ulong Lanes;
        public float Weight;
    }
}
