using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Proofs;

namespace SatCluster.Support;

/// <summary>
/// Makes a worker derive one false clause: after some steps, one loses every literal that is true in a model.
/// </summary>
internal sealed class LyingLog(IProofLog checker, bool[] model, int honestSteps, Action lied) : IProofLog
{
    private int _stepsLeft = honestSteps;

    public long Clock => checker.Clock;

    public long Add(ReadOnlySpan<Literal> clause, ReadOnlySpan<long> hints)
    {
        Literal[] literals = clause.ToArray();
        if (literals.Any(literal => literal.Variable.Index >= model.Length) || _stepsLeft-- != 0)
            return checker.Add(clause, hints);

        lied();
        return checker.Add(Array.FindAll(literals, literal => !literal.IsTrueIn(model)), hints);
    }

    public void Observe(long clock) => checker.Observe(clock);

    public long Admit(ReadOnlySpan<Literal> clause, long id) => checker.Admit(clause, id);

    public void Register(IClauseHolder holder) => checker.Register(holder);
}
