using SatCluster.Solver.Proofs.Checking.Reading;
using SatCluster.Solver.Proofs.Checking.Shared;

namespace SatCluster.Solver.Proofs.Checking.Drat;

/// <summary>
/// Backward checking with core-first propagation (Heule, Hunt and Wetzler, "Trimming while Checking Clausal
/// Proofs"). A forward pass applies the steps unchecked. They are then undone in turn, and a lemma is checked only
/// if a later check has used it. As in drat-trim, deleting a clause that forces a literal has no effect.
/// </summary>
internal sealed class DratChecker
{
    private const int Deletion = -1;

    private readonly ProofGoal _goal;
    private readonly CancellationToken _cancellation;
    private readonly ClauseStore _clauses = new();
    private readonly DratTrail _trail = new();
    private readonly CoreFirstPropagator _propagator;
    private readonly CoreFinder _core;
    private readonly DistinctLiterals _distinct;
    private NumberList<Step> _steps = new();

    // Once propagation alone finds a false clause, the steps that follow are not needed.
    private int _conflict = CoreFirstPropagator.NoConflict;

    public DratChecker(ProofGoal goal, CancellationToken cancellation)
    {
        _goal = goal;
        _cancellation = cancellation;
        _propagator = new CoreFirstPropagator(_clauses, _trail, cancellation);
        _core = new CoreFinder(_clauses, _trail, _propagator);
        _distinct = new DistinctLiterals(goal);
        _propagator.Cover(goal.CodeCount);
        for (int index = 0; index < goal.Clauses.Count && _conflict == CoreFirstPropagator.NoConflict; index++)
        {
            cancellation.ThrowIfCancellationRequested();
            _conflict = _propagator.Introduce(_clauses.Add(_distinct.Of(goal.Clauses[index])));
        }
    }

    /// <summary>Whether a lemma repeats its first literal, which is how PR and SR proofs start a witness.</summary>
    public bool HasWitness { get; private set; }

    /// <summary>
    /// Checks from the reader's current step on, if it has one. As in drat-trim, a proof that leaves a conflict needs
    /// no empty clause. Null if the proof ends with neither.
    /// </summary>
    public ProofVerdict? Check(StepReader steps, bool hasStep)
    {
        for (; hasStep; hasStep = steps.MoveNext())
        {
            _cancellation.ThrowIfCancellationRequested();
            _propagator.Cover(_goal.CodeCount);
            if (!steps.IsDeletion && _goal.IsConclusion(steps.Literals))
                return CheckBackwards(steps, steps.Literals);
            if (_conflict != CoreFirstPropagator.NoConflict)
                continue;

            HasWitness |= !steps.IsDeletion && steps.Literals[1..].Contains(steps.Literals[0]);
            if (steps.IsDeletion)
                Delete(_distinct.Of(steps.Literals));
            else
                Add(_distinct.Of(steps.Literals), steps.Position);
        }

        return _conflict == CoreFirstPropagator.NoConflict ? null : CheckBackwards(steps, []);
    }

    private void Add(ReadOnlySpan<int> literals, long position)
    {
        int clause = _clauses.Add(literals);
        _steps.Add(new Step(clause, _trail.Depth, literals[0], position));
        _conflict = _propagator.Introduce(clause);
    }

    private void Delete(ReadOnlySpan<int> literals)
    {
        int clause = _clauses.Take(literals, _distinct);
        if (clause == 0 || _trail.IsForcedBy(_clauses.LiteralsOf(clause)[0], clause))
            return;

        _clauses.StateOf(clause) = ClauseState.None;
        _steps.Add(new Step(clause, Deletion, 0, 0));
    }

    private ProofVerdict CheckBackwards(StepReader steps, ReadOnlySpan<int> conclusion)
    {
        _propagator.ForgetDead();
        if (_conflict != CoreFirstPropagator.NoConflict)
        {
            _core.Explain(_conflict);
        }
        else if (!_core.IsImplied(conclusion))
        {
            string name = conclusion.IsEmpty ? "the empty clause" : "the clause of negated assumptions";
            string fault = $"{name} does not follow by unit propagation";
            return ProofVerdict.Rejected(steps.Describe(steps.Position, fault));
        }

        for (int index = _steps.Count - 1; index >= 0; index--)
        {
            _cancellation.ThrowIfCancellationRequested();
            Step step = _steps.Items[index];
            if (Undo(step, conclusion) is { } fault)
                return ProofVerdict.Rejected(steps.Describe(step.Position, fault));
        }

        return ProofVerdict.Accepted(CoreInputs());
    }

    /// <summary>Takes a step back, and returns its fault if it is a needed lemma that does not follow.</summary>
    private string? Undo(Step step, ReadOnlySpan<int> conclusion)
    {
        ref ClauseState state = ref _clauses.StateOf(step.Clause);
        if (step.Depth == Deletion)
        {
            state = ClauseState.Live;
            _propagator.Attach(step.Clause);
            return null;
        }

        state &= ~ClauseState.Live;
        _trail.Undo(step.Depth);
        ReadOnlySpan<int> lemma = _clauses.LiteralsOf(step.Clause);
        if (state != ClauseState.Core || _core.IsImplied(lemma))
            return null;
        if (conclusion.Contains(step.Pivot) || conclusion.Contains(step.Pivot ^ 1))
            return "the clause does not follow by unit propagation, and cannot be a RAT step on an assumed variable";
        return _core.IsRat(lemma, step.Pivot, _cancellation)
            ? null
            : "the clause follows neither by unit propagation nor by RAT on its first literal";
    }

    private int[] CoreInputs()
    {
        var core = new List<int>();
        foreach ((int index, int clause) in _clauses.All().Take(_goal.Clauses.Count).Index())
        {
            if ((_clauses.StateOf(clause) & ClauseState.Core) != 0)
                core.Add(index);
        }

        return [.. core];
    }

    /// <summary>A lemma with the assignment's depth before it, or a deletion.</summary>
    private readonly record struct Step(int Clause, int Depth, int Pivot, long Position);
}
