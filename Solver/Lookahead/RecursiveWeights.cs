using System.Runtime.CompilerServices;
using SatCluster.Solver.Memory;

namespace SatCluster.Solver.Lookahead;

/// <summary>
/// The recursive weight heuristic (Mijnders, de Wilde and Heule, 2010). A literal's weight estimates how much making it
/// true constrains the formula: each clause that it shortens counts by the weights of the literals that are left.
/// </summary>
internal sealed unsafe class RecursiveWeights
{
    private static readonly float PairFactor = Tune.Get("gamma", 6);
    private static readonly float Least = Tune.Get("least", 0.1);
    private static readonly float Most = Tune.Get("most", 40);
    private static readonly float Decay = Tune.Get("decay", 0.3);
    private static readonly float[] SizeFactors = [.. Enumerable.Range(0, 32).Select(size => MathF.Pow(Decay, size - 2))];

    private readonly ResidualFormula _formula;
    private readonly NativeList<float> _weights;
    private readonly NativeList<float> _sums;

    public RecursiveWeights(NativeHeap heap, ResidualFormula formula, int variables)
    {
        (_formula, _weights, _sums) = (formula, new(heap), new(heap));
        _weights.Reset(2 * variables, 1);
        _sums.Reset(2 * variables);
    }

    /// <summary>By literal code. Their mean over the open literals is 1.</summary>
    public float* Weights => _weights.Pointer;

    /// <summary>What a clause of this size is worth beside a binary one.</summary>
    public static float FactorOf(int size) => SizeFactors[Math.Min(size, SizeFactors.Length - 1)];

    public void Reset() => _weights.Span.Fill(1);

    /// <summary>One step of the recursion, from the weights so far.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Refine()
    {
        float* weights = _weights.Pointer, sums = _sums.Pointer;
        float pairFactor = PairFactor, least = Least, most = Most;
        foreach ((int first, int second) in _formula.Pairs)
        {
            sums[(uint)first ^ 1] += pairFactor * weights[(uint)second];
            sums[(uint)second ^ 1] += pairFactor * weights[(uint)first];
        }

        foreach (ref readonly Triple triple in _formula.Triples)
        {
            nuint first = (uint)triple.First, second = (uint)triple.Second, third = (uint)triple.Third;
            float firstWeight = weights[first], secondWeight = weights[second], thirdWeight = weights[third];
            sums[first ^ 1] += secondWeight * thirdWeight;
            sums[second ^ 1] += firstWeight * thirdWeight;
            sums[third ^ 1] += firstWeight * secondWeight;
        }

        for (ReadOnlySpan<int> rest = _formula.LongWords; !rest.IsEmpty; rest = rest[(rest[0] + 1)..])
        {
            ReadOnlySpan<int> clause = rest.Slice(1, rest[0]);
            float sum = 0, factor = FactorOf(clause.Length - 1) / ((clause.Length - 1f) * (clause.Length - 1f));
            foreach (int code in clause)
                sum += weights[(uint)code];
            foreach (int code in clause)
                sums[(uint)code ^ 1] += factor * (sum - weights[(uint)code]) * (sum - weights[(uint)code]);
        }

        float total = 0;
        foreach (int code in _formula.Variables)
        {
            total += (sums[code] = float.MinNative(least + sums[code], most))
                + (sums[code + 1] = float.MinNative(least + sums[code + 1], most));
        }

        float scale = 2 * _formula.Variables.Length / total;
        foreach (int code in _formula.Variables)
        {
            (weights[code], weights[code + 1]) = (scale * sums[code], scale * sums[code + 1]);
            sums[code] = sums[code + 1] = 0;
        }
    }
}
