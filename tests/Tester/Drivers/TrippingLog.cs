using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Proofs;

namespace SatCluster.Tester.Drivers;

/// <summary>Cancels a token at a chosen proof step: a repeatable interruption inside any technique.</summary>
internal sealed class TrippingLog(IProofLog inner) : IProofLog
{
    private CancellationTokenSource? _source;
    private int _stepsLeft;

    public long Clock => inner.Clock;

    public void Arm(CancellationTokenSource? source, int steps) => (_source, _stepsLeft) = (source, steps);

    public long Add(ReadOnlySpan<Literal> clause, ReadOnlySpan<long> hints)
    {
        if (--_stepsLeft == 0)
            _source?.Cancel();
        return inner.Add(clause, hints);
    }

    public void Observe(long clock) => inner.Observe(clock);
}
