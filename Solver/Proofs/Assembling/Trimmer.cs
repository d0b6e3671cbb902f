using System.Runtime.CompilerServices;

namespace SatCluster.Solver.Proofs.Assembling;

/// <summary>
/// Walks the logs backwards from the conclusion to find the steps that it needs. The first step found to cite a
/// clause is that clause's last use.
/// </summary>
internal sealed class Trimmer(LoggedProof proof)
{
    private readonly ulong[] _needed = new ulong[(proof.Slots.End >> 6) + 1];
    private readonly List<int> _schedule = [];
    private readonly HashSet<int> _keptCandidates = [];
    private readonly HashSet<int> _droppedCandidates = [];
    private int _stepsToFind;

    /// <summary>The proof, last action first: a slot is a step to add, and a negated slot a clause to delete.</summary>
    public List<int> Schedule(int conclusion, CancellationToken cancellation)
    {
        // A RAT candidate that seemed unneeded may turn out to be cited by an earlier step. Checkers want it listed
        // even so (drat-trim ignores some deletions), and its hints may need further steps: hence another walk.
        // That never happens when a variable's definition is logged in full before its first use.
        int known;
        do
        {
            known = _keptCandidates.Count;
            Walk(conclusion, cancellation);
            foreach (int candidate in _droppedCandidates)
            {
                if (IsNeeded(candidate))
                    _keptCandidates.Add(candidate);
            }
        }
        while (_keptCandidates.Count > known);

        return _schedule;
    }

    private void Walk(int conclusion, CancellationToken cancellation)
    {
        Array.Clear(_needed);
        _schedule.Clear();
        _droppedCandidates.Clear();
        Keep(conclusion);
        foreach (int slot in proof.LatestFirst())
        {
            cancellation.ThrowIfCancellationRequested();
            if (!IsNeeded(slot))
                continue;

            KeepHints(proof.HintsOf(slot));

            // Nothing is deleted after the conclusion.
            if (slot == conclusion)
                _schedule.Clear();
            _schedule.Add(slot);
            if (--_stepsToFind == 0)
                return;
        }

        throw new ProofException("The proof logs are out of order: a step cites a clause that is not earlier.");
    }

    private void KeepHints(ReadOnlySpan<int> hints)
    {
        bool counts = true;
        foreach (int hint in hints)
        {
            if (hint < 0)
                counts = KeepCandidate(-hint);
            else if (counts && !IsNeeded(hint))
                Keep(hint);
        }
    }

    private bool KeepCandidate(int slot)
    {
        if (IsNeeded(slot))
            return true;

        bool kept = proof.Slots.IsInput(slot) || _keptCandidates.Contains(slot);
        if (kept)
            Keep(slot);
        else
            _droppedCandidates.Add(slot);
        return kept;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsNeeded(int slot) => (_needed[slot >> 6] & (1UL << slot)) != 0;

    private void Keep(int slot)
    {
        _needed[slot >> 6] |= 1UL << slot;
        _schedule.Add(-slot);
        if (!proof.Slots.IsInput(slot))
            _stepsToFind++;
    }
}
