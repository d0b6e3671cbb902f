using System.Runtime.CompilerServices;
using SatCluster.Solver.Memory;

namespace SatCluster.Solver.Engines.Lookahead;

/// <summary>
/// The recursive weight heuristic (Mijnders, de Wilde and Heule, 2010). A literal's weight estimates how much making it
/// true constrains the formula: each clause that it shortens counts by the weights of the literals that are left.
/// </summary>
internal sealed unsafe class RecursiveWeights
{
    private const float PairFactor = 6;
    private const float Least = 0.1f;
    private const float Most = 40;
    private const float FactorPerLiteral = 0.4f;

    private static readonly float[] SizeFactors = ListSizeFactors();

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

    /// <summary>One step of the recursion, from the weights so far.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Refine()
    {
        float* weights = _weights.Pointer, sums = _sums.Pointer;
        foreach ((int first, int second) in _formula.Pairs)
        {
            sums[(uint)first ^ 1] += PairFactor * weights[(uint)second];
            sums[(uint)second ^ 1] += PairFactor * weights[(uint)first];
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
            total += (sums[code] = float.MinNative(Least + sums[code], Most))
                + (sums[code + 1] = float.MinNative(Least + sums[code + 1], Most));
        }

        float scale = 2 * _formula.Variables.Length / total;
        foreach (int code in _formula.Variables)
        {
            (weights[code], weights[code + 1]) = (scale * sums[code], scale * sums[code + 1]);
            sums[code] = sums[code + 1] = 0;
        }
    }

    /// <summary>By multiplication, which rounds the same on every machine.</summary>
    private static float[] ListSizeFactors()
    {
        float[] factors = new float[32];
        for (int size = 0; size < factors.Length; size++)
            factors[size] = size <= 2 ? 1 : factors[size - 1] * FactorPerLiteral;
        return factors;
    }
}
