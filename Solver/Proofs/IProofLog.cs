using SatCluster.Solver.Formulas.Clauses;

namespace SatCluster.Solver.Proofs;

/// <summary>
/// Where one thread records what it derives. Each log hands out ids from a range of its own; the formula's clauses
/// count up from 1. Variables beyond those of the workers' formula are private to the log. Deletions are not recorded:
/// assembly deletes each clause after its last use.
/// </summary>
internal interface IProofLog
{
    /// <summary>The logical time of the latest step. Every step is later than all that it cites.</summary>
    long Clock { get; }

    /// <summary>Records a clause and returns its id.</summary>
    /// <param name="clause">No literal twice. A RAT step has its pivot, a private variable, first.</param>
    /// <param name="hints">
    /// As in LRAT: with the clause false, each hint in turn is unit and the last is false. A negated id opens the
    /// hints for one RAT candidate.
    /// </param>
    long Add(ReadOnlySpan<Literal> clause, ReadOnlySpan<long> hints);

    /// <summary>Moves the clock past a clause from another log, so that this log may cite it.</summary>
    void Observe(long clock);

    /// <summary>
    /// Takes a clause that comes from another log, or goes to one, and returns the id by which to cite it here. A log
    /// that checks its steps throws unless the clause has passed a check.
    /// </summary>
    long Admit(ReadOnlySpan<Literal> clause, long id) => id;

    /// <summary>Keeps what the holder names from being forgotten.</summary>
    void Register(IClauseHolder holder)
    {
    }

    /// <summary>Tells that no clause will be cited again, unless a holder names it or it is admitted anew.</summary>
    void ForgetUnheld()
    {
    }
}
