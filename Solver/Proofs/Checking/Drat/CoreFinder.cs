using SatCluster.Solver.Proofs.Checking.Shared;

namespace SatCluster.Solver.Proofs.Checking.Drat;

/// <summary>Shows that live clauses imply a lemma, and adds the clauses that this took to the core.</summary>
internal sealed class CoreFinder(ClauseStore clauses, DratTrail trail, CoreFirstPropagator propagator)
{
    private NumberList<int> _pending = new();

    /// <summary>Whether propagation refutes the negation of the clause.</summary>
    public bool IsImplied(ReadOnlySpan<int> clause)
    {
        int depth = trail.Depth;
        bool implied = Refute(clause, except: -1);
        trail.Undo(depth);
        return implied;
    }

    /// <summary>For a clause that is not implied: whether all its resolvents on the pivot are.</summary>
    public bool IsRat(ReadOnlySpan<int> clause, int pivot, CancellationToken cancellation)
    {
        int depth = trail.Depth;
        Refute(clause, except: -1);
        int shared = trail.Depth;
        bool holds = true;
        IReadOnlyList<int> candidates = clauses.With(pivot ^ 1, cancellation);
        for (int index = 0; holds && index < candidates.Count; index++)
        {
            cancellation.ThrowIfCancellationRequested();
            if ((clauses.StateOf(candidates[index]) & ClauseState.Live) == 0)
                continue;
            holds = Refute(clauses.LiteralsOf(candidates[index]), except: pivot ^ 1);
            trail.Undo(shared);
        }

        trail.Undo(depth);
        return holds;
    }

    /// <summary>Adds a clause to the core, with the reasons for the values of its literals, and theirs.</summary>
    public void Explain(int clause)
    {
        _pending.Add(clause);
        while (_pending.Count > 0)
        {
            int needed = _pending.Items[--_pending.Count];
            if (clauses.StateOf(needed) == ClauseState.Live)
            {
                clauses.StateOf(needed) |= ClauseState.Core;
                propagator.Attach(needed);
            }

            foreach (int literal in clauses.LiteralsOf(needed))
            {
                if (trail.TakeReason(literal) is not DratTrail.Supposed and int reason)
                    _pending.Add(reason);
            }
        }
    }

    private bool Refute(ReadOnlySpan<int> clause, int except)
    {
        int from = trail.Depth;
        foreach (int literal in clause)
        {
            if (literal == except || trail.Values[literal] < 0)
                continue;
            if (trail.Values[literal] > 0)
            {
                if (trail.TakeReason(literal) is not DratTrail.Supposed and int reason)
                    Explain(reason);
                return true;
            }

            trail.Assign(literal ^ 1, DratTrail.Supposed);
        }

        int conflict = propagator.Propagate(from);
        if (conflict != CoreFirstPropagator.NoConflict)
            Explain(conflict);
        return conflict != CoreFirstPropagator.NoConflict;
    }
}
