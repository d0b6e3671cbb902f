using SatCluster.Solver.Proofs.Checking.Reading;
using SatCluster.Solver.Proofs.Checking.Shared;

namespace SatCluster.Solver.Proofs.Checking.Lrat;

/// <summary>
/// Checks every step as it is read, by following its hints (Cruz-Filipe, Heule, Hunt, Kaufmann and Schneider-Kamp,
/// "Efficient Certified RAT Verification"). Only live clauses are kept.
/// </summary>
internal sealed class LratChecker
{
    private readonly ProofGoal _goal;
    private readonly CancellationToken _cancellation;
    private readonly ClauseTable _clauses;
    private readonly HintFollower _follower = new();
    private readonly DistinctLiterals _distinct;
    private readonly HashSet<long> _candidates = [];
    private readonly HashSet<int> _pivotVariables = [];

    // How many live clauses hold each literal: a RAT step that lists as many has missed none.
    private int[] _occurrences = [];

    public LratChecker(ProofGoal goal, CancellationToken cancellation)
    {
        _goal = goal;
        _cancellation = cancellation;
        _clauses = new ClauseTable(goal.Clauses.Count);
        _distinct = new DistinctLiterals(goal);
        CoverVariables();
        for (int index = 0; index < goal.Clauses.Count; index++)
        {
            cancellation.ThrowIfCancellationRequested();
            Add(index + 1, _distinct.Of(goal.Clauses[index]));
        }
    }

    /// <summary>Checks from the reader's current step on. Null if the proof ends with no conclusion.</summary>
    public ProofVerdict? Check(StepReader steps)
    {
        do
        {
            _cancellation.ThrowIfCancellationRequested();
            if (steps.IsDeletion)
            {
                Delete(steps.Ids);
                continue;
            }

            CoverVariables();
            ReadOnlySpan<int> clause = _distinct.Of(steps.Literals);
            string? fault = _clauses.Find(steps.Id) == ClauseTable.Unknown
                ? FindFault(clause, steps.Ids)
                : "reuses an id";
            bool concludes = _goal.IsConclusion(clause);
            if (concludes && clause.ToArray().Any(literal => _pivotVariables.Contains(literal >> 1)))
                fault ??= "negates assumptions, but only by a RAT step on one of their variables";
            if (fault is not null)
                return ProofVerdict.Rejected(steps.Describe(steps.Position, $"clause {steps.Id} {fault}"));
            if (concludes)
                return ProofVerdict.Accepted(_clauses.CitedInputs());

            _follower.Undo(0);
            Add(steps.Id, clause);
        }
        while (steps.MoveNext());

        return null;
    }

    private string? FindFault(ReadOnlySpan<int> clause, ReadOnlySpan<long> hints)
    {
        if (_follower.Falsify(clause))
            return FindDeadHint(hints);

        return _follower.Follow(_clauses.ForHints, hints, out int stop) switch
        {
            HintResult.Conflict => FindDeadHint(hints[stop..]),
            HintResult.NoConflict when clause.IsEmpty => "is empty, but its hints reach no conflict",
            HintResult.NoConflict => FindRatFault(clause[0], hints[stop..]),
            _ => DescribeBadHint(hints[stop]),
        };
    }

    private string? FindRatFault(int pivot, ReadOnlySpan<long> groups)
    {
        _pivotVariables.Add(pivot >> 1);
        if (FindDeadHint(groups) is { } deadHint)
            return deadHint;

        _candidates.Clear();
        int depth = _follower.Depth;
        for (int index = 0; index < groups.Length; index++)
        {
            if (groups[index] > 0)
                continue;

            long candidate = -groups[index];
            ReadOnlySpan<int> literals = _clauses.LiteralsAt(_clauses.Find(candidate));
            if (!literals.Contains(pivot ^ 1))
                return $"lists the RAT candidate {candidate}, which does not hold the negated pivot";

            if (!_follower.Falsify(literals, except: pivot ^ 1))
            {
                HintResult result = _follower.Follow(_clauses.ForHints, groups[(index + 1)..], out int stop);
                if (result == HintResult.NoConflict)
                    return $"has hints that reach no conflict for the RAT candidate {candidate}";
                if (result != HintResult.Conflict)
                    return DescribeBadHint(groups[index + 1 + stop]);
            }

            _follower.Undo(depth);
            _candidates.Add(candidate);
        }

        return _candidates.Count == _occurrences[pivot ^ 1] ? null : FindMissingCandidate(pivot);
    }

    // A candidate that is already true needs no hints, so it may go unlisted.
    private string? FindMissingCandidate(int pivot)
    {
        int depth = _follower.Depth;
        foreach (long id in _clauses.LiveIdsWith(pivot ^ 1).Where(id => !_candidates.Contains(id)))
        {
            if (!_follower.Falsify(_clauses.LiteralsAt(_clauses.Find(id)), except: pivot ^ 1))
                return $"has hints that reach no conflict, and as a RAT step it misses the candidate {id}";
            _follower.Undo(depth);
        }

        return null;
    }

    private string? FindDeadHint(ReadOnlySpan<long> hints)
    {
        foreach (long hint in hints)
        {
            if (_clauses.Find(Math.Abs(hint)) <= 0)
                return DescribeBadHint(Math.Abs(hint));
        }

        return null;
    }

    private string DescribeBadHint(long id) => _clauses.Find(id) switch
    {
        ClauseTable.Unknown => $"cites clause {id}, which does not exist",
        ClauseTable.Deleted => $"cites clause {id}, which was deleted",
        _ => $"cites clause {id}, which is neither unit nor false at that point",
    };

    private void CoverVariables()
    {
        _follower.Cover(_goal.CodeCount);
        if (_occurrences.Length < _goal.CodeCount)
            Array.Resize(ref _occurrences, Math.Max(_goal.CodeCount, _occurrences.Length + (_occurrences.Length / 2)));
    }

    private void Add(long id, ReadOnlySpan<int> clause)
    {
        _clauses.Add(id, clause);
        foreach (int literal in clause)
            _occurrences[literal]++;
    }

    // Deleting what is not there proves nothing, and other checkers let it pass too.
    private void Delete(ReadOnlySpan<long> ids)
    {
        foreach (long id in ids)
        {
            int place = _clauses.Find(id);
            if (place <= 0)
                continue;

            foreach (int literal in _clauses.LiteralsAt(place))
                _occurrences[literal]--;
            _clauses.Delete(id, place);
        }
    }
}
