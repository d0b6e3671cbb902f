using System.Runtime.InteropServices;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Proofs;

namespace SatCluster.Solver.Parallelism.Workers;

/// <summary>
/// Lets a worker's two CDCL engines write one log. Each numbers its private variables from the same start, so one
/// engine's go to the even places and the other's to the odd ones.
/// </summary>
internal sealed class InterleavedLog(IProofLog log, int formulaVariables, int place) : IProofLog
{
    private readonly List<Literal> _renamed = [];

    public long Clock => log.Clock;

    public long Add(ReadOnlySpan<Literal> clause, ReadOnlySpan<long> hints)
    {
        _renamed.Clear();
        foreach (Literal literal in clause)
        {
            int beyond = literal.Variable.Index - formulaVariables;
            _renamed.Add(beyond < 0 ? literal : new Literal(literal.Code + (2 * (beyond + place))));
        }

        return log.Add(CollectionsMarshal.AsSpan(_renamed), hints);
    }

    public void Observe(long clock) => log.Observe(clock);

    public long Admit(ReadOnlySpan<Literal> clause, long id) => log.Admit(clause, id);

    public void Register(IClauseHolder holder) => log.Register(holder);
}
