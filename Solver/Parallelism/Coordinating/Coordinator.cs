using SatCluster.Solver.Engines;
using SatCluster.Solver.Engines.Lookahead;
using SatCluster.Solver.External;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Parallelism.Cubes;
using SatCluster.Solver.Parallelism.Protocol;
using SatCluster.Solver.Proofs;

namespace SatCluster.Solver.Parallelism.Coordinating;

/// <summary>
/// Decides who searches what: reports in, leases out, with no I/O, clock or thread. A pause or a refutation counts
/// only under its worker's current lease, so late, repeated and reordered reports change nothing. Only a worker's
/// leaving takes a pass over all workers.
/// </summary>
internal sealed class Coordinator : ICoordinator
{
    private readonly Literal[] _assumptions;
    private readonly Func<Coordinator> _createAnother;
    private readonly CubeTree _tree;
    private readonly Allocation _allocation;
    private readonly CubePace _pace = new();
    private readonly WaitingCubes _waiting = new();
    private readonly CubeHolders _holders = new();
    private readonly List<WorkerSlot> _slots = [];

    // Null for one that has left.
    private readonly Dictionary<int, WorkerSlot?> _byWorker = [];

    // The slots without a lease, and those of them that have just lost their cube to another's refutation.
    private readonly SortedSet<WorkerSlot> _free = new(WorkerSlot.ByPlace);
    private readonly List<WorkerSlot> _revoked = [];
    private long _epoch;
    private long _cubes;
    private int _takeovers;

    public Coordinator(Strategy strategy, Pacing pacing, Literal[] assumptions, IProofLog? log)
    {
        _assumptions = assumptions;
        _createAnother = () => new Coordinator(strategy, pacing, assumptions, log);
        _tree = new CubeTree(assumptions, log) { LeafClosed = Withdraw };
        _allocation = new Allocation(strategy, pacing);
        _waiting.Add(_tree.Root);
    }

    /// <summary>Unknown until the search is over. Then the driver stops every worker.</summary>
    public Answer Answer { get; private set; } = Answer.Unknown;

    public bool IsDecided => Answer.Verdict != Verdict.Unknown;

    /// <summary>Whether the answer came from the cubes, and not from a search of the whole formula.</summary>
    public bool DecidedByCubes { get; private set; }

    public CubeProgress Progress { get; private set; } = CubeProgress.None;

    public Action<LeaseEnd>? LeaseEnded { get; set; }

    public SketchedCube[] Sketch() => _tree.Sketch.Draw(_holders.Cubes);

    /// <summary>Another coordinator of the same job, which knows nothing but the checkpoint.</summary>
    public Coordinator Successor(byte[] checkpoint)
    {
        Coordinator successor = _createAnother();
        successor.Restore(checkpoint);
        return successor;
    }

    /// <summary>The name of what decided the search, for its result.</summary>
    public string MethodUnder(SearchProblem problem) =>
        problem.Plan.External is not null && (Answer.Model is null || Answer.Method == ExternalSolver.Method)
            ? ExternalSolver.Method
        : problem.Procedure == Engine.Lookahead ? LookaheadEngine.Method
        : DecidedByCubes ? "cubes"
        : Answer.Method ?? "cdcl";

    public List<Lease> Handle(WorkerReport report)
    {
        if (IsDecided)
            return [];

        WorkerSlot? slot = _byWorker.GetValueOrDefault(report.Worker);
        if (report.Kind == ReportKind.Joined)
            Admit(report.Worker);
        else if (report.Kind == ReportKind.Left)
            Dismiss(report.Worker, slot);
        else if (slot?.Lease?.Epoch == report.Epoch)
            EndLease(slot, report);
        else if (report.Answer is { Verdict: Verdict.Satisfiable } model)
            Decide(model, byCubes: false);

        Review();
        return IsDecided ? [] : LeaseToAllWhoWait();
    }

    /// <summary>The proof steps that it cites must be stored before it is.</summary>
    public byte[] Save() => new Checkpoint(_epoch, _cubes, _allocation.WholeTicks, _allocation.CubeTicks).Write(_tree);

    public void Restore(byte[] checkpoint)
    {
        _waiting.Remove(_tree.Root);
        (_epoch, _cubes, _allocation.WholeTicks, _allocation.CubeTicks) =
            Checkpoint.Read(checkpoint, _tree, leaf => _waiting.Add(leaf));
        _tree.Root.Part.Cost = new CubeCost(_allocation.CubeTicks, _cubes);
        if (_tree.Root.Refutation is { } conclusion)
            Decide(Answer.Unsatisfiable(conclusion), byCubes: true);
        Review();
    }

    private void Admit(int worker)
    {
        var slot = new WorkerSlot(worker) { Place = _slots.Count };
        if (!_byWorker.TryAdd(worker, slot))
            return;

        _slots.Add(slot);
        _free.Add(slot);
    }

    private void Dismiss(int worker, WorkerSlot? slot)
    {
        // Its joining may still be on the way.
        _byWorker[worker] = null;
        if (slot is null)
            return;

        if (slot.Lease is { } lease)
            LeaseEnded?.Invoke(new LeaseEnd(lease, LeaseOutcome.Lost));
        if (slot.Cube is { } cube)
        {
            _holders.Remove(cube);
            _waiting.Add(cube);
        }

        _free.Remove(slot);
        _slots.RemoveAt(slot.Place);
        for (int place = slot.Place; place < _slots.Count; place++)
            _slots[place].Place = place;
    }

    private void Withdraw(CubeNode closed)
    {
        _waiting.Remove(closed);
        if (_holders.Remove(closed) is { } holder)
            _revoked.Add(holder);
    }

    private void EndLease(WorkerSlot slot, WorkerReport report)
    {
        CubeNode? cube = slot.Cube;
        _allocation.Charge(slot, _slots.Count, report);
        LeaseEnded?.Invoke(LeaseEnd.By(slot.Lease!, report));
        if (cube is not null)
            _holders.Remove(cube);
        slot.EndLease();
        _free.Add(slot);
        if (cube is not null)
            Advance(cube, report);
        else if (report.Answer is { Verdict: Verdict.Satisfiable } model)
            Decide(model, byCubes: false);
        else if (report.Answer is { } refuted)
            RefuteWhole(refuted);
        _cubes += report.Cubes;
        _takeovers = Math.Max(_takeovers, report.Takeovers);
    }

    private void Advance(CubeNode cube, WorkerReport report)
    {
        CubeNode reached = Graft(cube, report);
        if (report.Answer?.Refutation is { } refutation)
        {
            _tree.Refute(refutation);
            if (!cube.IsClosed)
                throw new InvalidOperationException("A refutation does not close its own cube.");
        }

        reached.Part.HoldsModel = report.Answer?.Model is not null;
        if (reached.Part.HoldsModel)
            Decide(report.Answer!, byCubes: true);
        else if (_tree.Root.Refutation is { } conclusion)
            Decide(Answer.Unsatisfiable(conclusion), byCubes: true);
    }

    /// <summary>
    /// Adds a worker's path to the tree, and returns its end. Every leaf waits, and only a refutation takes one away.
    /// </summary>
    private CubeNode Graft(CubeNode cube, WorkerReport report)
    {
        var cost = new CubeCost(report.Ticks, report.Cubes);
        foreach (PathStep step in report.Path)
        {
            (cube, CubeNode other) = _tree.Split(cube, step.Decision, step.Share);
            _waiting.Add(other, report.Worker);
            other.Part.Cost += step.SiblingCost;
            cost -= step.SiblingCost;
        }

        cube.Part.Cost += cost;
        _waiting.Add(cube, report.Worker);
        foreach (PathStep step in report.Path)
        {
            if (step.Sibling is not null)
                _tree.Refute(step.Sibling);
        }

        return cube;
    }

    private void RefuteWhole(Answer refuted)
    {
        if (!Array.TrueForAll(refuted.Refutation!.Literals, literal => _assumptions.Contains(~literal)))
            throw new InvalidOperationException("A refutation of the whole formula rests on a cube.");
        Decide(refuted, byCubes: false);
    }

    private void Decide(Answer answer, bool byCubes) => (Answer, DecidedByCubes) = (answer, byCubes);

    private void Review()
    {
        long open = _tree.Root.Children is null ? 0 : _tree.OpenLeaves;
        double closedShare = _tree.Root.IsClosed ? 1 : _tree.ClosedShare;
        Progress = new CubeProgress(_cubes, open, closedShare, _pace.TicksLeft(_allocation.CubeTicks, closedShare));
        _allocation.Review(Progress, _slots.Count);
    }

    private List<Lease> LeaseToAllWhoWait()
    {
        foreach (WorkerSlot slot in _revoked)
        {
            LeaseEnded?.Invoke(new LeaseEnd(slot.Lease!, LeaseOutcome.Revoked));
            slot.EndLease();
            _free.Add(slot);
        }

        // Once a slot finds no cube, so would all in later places.
        List<WorkerSlot> changed = [];
        while (_free.Min is { } slot && TryGrant(slot))
            changed.Add(slot);

        List<Lease> leases = [];
        foreach (WorkerSlot slot in _revoked)
        {
            if (slot.Lease is null)
                leases.Add(slot.Grant(++_epoch, LeaseKind.Idle, cube: null, ticks: 0, _takeovers));
        }

        long firstEpoch = changed is [var first, ..] ? first.Lease!.Epoch : long.MaxValue;
        foreach (WorkerSlot slot in _holders.ChooseLargest(_free.Count))
        {
            if (!slot.Lease!.IsRecall && slot.Recall().Epoch < firstEpoch)
                changed.Add(slot);
        }

        _revoked.Clear();
        changed.ForEach(slot => leases.Add(slot.Lease!));
        return leases;
    }

    private bool TryGrant(WorkerSlot slot)
    {
        (LeaseKind kind, long ticks) = _allocation.NextTurn(slot, _slots.Count);
        CubeNode? cube = kind == LeaseKind.Cube ? _waiting.TakeFor(slot.Worker) : null;
        if (kind == LeaseKind.Cube && cube is null)
            return false;

        _free.Remove(slot);
        slot.Grant(++_epoch, kind, cube, ticks, _takeovers);
        if (cube is not null)
            _holders.Add(slot);
        return true;
    }
}
