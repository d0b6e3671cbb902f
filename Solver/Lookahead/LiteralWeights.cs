using System.Runtime.CompilerServices;
using SatCluster.Solver.Formulas;

namespace SatCluster.Solver.Lookahead;

/// <summary>
/// Estimates, in one pass over the open clauses, how much making each literal true would constrain them. The
/// estimates preselect the candidates, and weigh the binary clauses that a look creates.
/// </summary>
internal sealed class LiteralWeights(ClauseSet clauses, LookaheadTrail trail)
{
    // Each further literal makes a clause about this much less likely to propagate.
    private const float Decay = 0.2f;
    private const int LongestWeighed = 12;

    // Keeps a literal that constrains nothing from wiping out the other factor of a product.
    private const float Floor = 0.3f;

    private static readonly float[] ByLength =
        [.. Enumerable.Range(0, LongestWeighed + 1).Select(length => MathF.Pow(Decay, length - 2))];

    private readonly float[] _weights = new float[2 * clauses.VariableCount];
    private readonly PriorityQueue<Variable, float> _best = new();

    public long Ticks { get; private set; }

    /// <summary>Weighs the literals anew, and returns the most promising free variables, best first.</summary>
    public Variable[] Preselect(CancellationToken cancellation)
    {
        int open = Weigh(cancellation);
        int wanted = Math.Clamp(open / 8, 10, 100);
        for (int index = 0; index < clauses.VariableCount; index++)
        {
            var variable = new Variable(index);
            float positive = _weights[variable.Positive.Code];
            float negative = _weights[variable.Negative.Code];
            if (positive + negative == 0)
                continue;

            float rank = (positive + Floor) * (negative + Floor);
            if (_best.Count < wanted)
                _best.Enqueue(variable, rank);
            else
                _best.EnqueueDequeue(variable, rank);
        }

        var candidates = new Variable[_best.Count];
        for (int index = candidates.Length - 1; index >= 0; index--)
            candidates[index] = _best.Dequeue();
        return candidates;
    }

    /// <summary>How much the trail's latest assumption constrained the clauses that it left open.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double OfShortenedClauses()
    {
        double sum = 0;
        foreach (int index in trail.Shortened)
        {
            int free = trail.CountFree(clauses[index], out Literal one, out Literal other);
            if (free == 2)
                sum += (_weights[one.Code] + Floor) * (_weights[other.Code] + Floor);
            else if (free != LookaheadTrail.Satisfied)
                sum += OfLength(free);
        }

        Ticks += trail.Shortened.Count;
        return sum;
    }

    private static float OfLength(int length) => ByLength[Math.Min(length, LongestWeighed)];

    /// <summary>Returns the number of variables in open clauses. The mean weight of their literals is 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Weigh(CancellationToken cancellation)
    {
        Array.Clear(_weights);
        double total = 0;
        for (int index = 0; index < clauses.Count; index++)
        {
            cancellation.ThrowIfCancellationRequested();
            int free = trail.CountFree(clauses[index], out _, out _);
            if (free == LookaheadTrail.Satisfied)
                continue;

            float weight = OfLength(free);
            total += weight * free;
            foreach (Literal literal in clauses[index])
            {
                if (trail.IsFree(literal))
                    _weights[(~literal).Code] += weight;
            }
        }

        int open = 0;
        for (int code = 0; code < _weights.Length; code += 2)
            open += _weights[code] + _weights[code + 1] > 0 ? 1 : 0;

        float scale = open == 0 ? 0 : (float)(2 * open / total);
        foreach (ref float weight in _weights.AsSpan())
            weight *= scale;

        Ticks += clauses.Count + (clauses.VariableCount / 4);
        return open;
    }
}
