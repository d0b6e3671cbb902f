using System.Runtime.CompilerServices;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;

namespace SatCluster.Solver.Engines.Lookahead;

/// <summary>
/// Preselection: the open variables to look at, best first by the product of their literals' weights. Candidate i has
/// lane 2i for its positive literal and the next for its negative one.
/// </summary>
internal sealed unsafe class Candidates(NativeHeap heap, int most)
{
    // A float's upper bits are nearly its logarithm. This shift leaves eight ranks for each doubling.
    private const int RankShift = 20;
    private const int Ranks = 128;

    private readonly NativeList<int> _ranks = new(heap);
    private readonly NativeList<int> _ordered = new(heap);

    public int LaneCount { get; private set; }

    public Literal LiteralOf(int lane) => new(_ordered[lane >> 1] | (lane & 1));

    /// <summary>A counting sort: the order need only be rough, and a comparison sort would cost a third more.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Select(ReadOnlySpan<int> variables, float* weights)
    {
        _ranks.Resize(variables.Length);
        _ordered.Resize(variables.Length);
        int* ranks = _ranks.Pointer, ordered = _ordered.Pointer;
        float largest = 0;
        for (int index = 0; index < variables.Length; index++)
        {
            float product = weights[variables[index]] * weights[variables[index] + 1];
            largest = float.MaxNative(largest, product);
            ranks[index] = BitConverter.SingleToInt32Bits(product);
        }

        Span<int> starts = stackalloc int[Ranks + 1];
        int best = BitConverter.SingleToInt32Bits(largest);
        for (int index = 0; index < variables.Length; index++)
            starts[1 + (ranks[index] = Math.Min((best - ranks[index]) >> RankShift, Ranks - 1))]++;
        for (int rank = 1; rank < Ranks; rank++)
            starts[rank] += starts[rank - 1];
        for (int index = 0; index < variables.Length; index++)
            ordered[starts[ranks[index]]++] = variables[index];
        LaneCount = 2 * Math.Min(variables.Length, most);
    }
}
