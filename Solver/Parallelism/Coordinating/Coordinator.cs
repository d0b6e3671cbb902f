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
/// only under its worker's current lease, so late, repeated and reordered reports change nothing.
/// </summary>
internal sealed class Coordinator : ICoordinator
{
    private readonly Literal[] _assumptions;
    private readonly Func<Coordinator> _createAnother;
    private readonly CubeTree _tree;
    private readonly Allocation _allocation;
    private readonly CubePace _pace = new();
    private readonly WaitingCubes _waiting = new();
    private readonly List<WorkerSlot> _slots = [];
    private readonly HashSet<int> _known = [];
    private long _epoch;
    private long _cubes;
    private int _takeovers;

    public Coordinator(Strategy strategy, Pacing pacing, Literal[] assumptions, IProofLog? log)
    {
        _assumptions = assumptions;
        _createAnother = () => new Coordinator(strategy, pacing, assumptions, log);
        _tree = new CubeTree(assumptions, log);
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

    public SketchedCube[] Sketch() => _tree.Sketch.Draw(_slots.Select(slot => slot.Cube).OfType<CubeNode>());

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

        int place = _slots.FindIndex(slot => slot.Worker == report.Worker);
        if (report.Kind == ReportKind.Joined)
            Admit(report.Worker);
        else if (report.Kind == ReportKind.Left)
            Dismiss(report.Worker, place);
        else if (place >= 0 && _slots[place].Lease?.Epoch == report.Epoch)
            EndLease(place, report);
        else if (report.Answer is { Verdict: Verdict.Satisfiable } model)
            Decide(model, byCubes: false);

        Review();
        return IsDecided ? [] : LeaseToAllWhoWait();
    }

    /// <summary>The proof steps that it cites must be stored before it is.</summary>
    public byte[] Save() => new Checkpoint(_epoch, _cubes, _allocation.WholeTicks, _allocation.CubeTicks).Write(_tree);

    public void Restore(byte[] checkpoint)
    {
        _waiting.TakeFor(worker: 0);
        (_epoch, _cubes, _allocation.WholeTicks, _allocation.CubeTicks) =
            Checkpoint.Read(checkpoint, _tree, leaf => _waiting.Add(leaf));
        _tree.Root.Part.Cost = new CubeCost(_allocation.CubeTicks, _cubes);
        if (_tree.Root.Refutation is { } conclusion)
            Decide(Answer.Unsatisfiable(conclusion), byCubes: true);
        Review();
    }

    private void Admit(int worker)
    {
        if (_known.Add(worker))
            _slots.Add(new WorkerSlot(worker));
    }

    private void Dismiss(int worker, int place)
    {
        // Its joining may still be on the way.
        _known.Add(worker);
        if (place < 0)
            return;

        if (_slots[place].Lease is { } lease)
            LeaseEnded?.Invoke(new LeaseEnd(lease, LeaseOutcome.Lost));
        if (_slots[place].Cube is { } cube)
            _waiting.Add(cube);
        _slots.RemoveAt(place);
    }

    private void EndLease(int place, WorkerReport report)
    {
        WorkerSlot slot = _slots[place];
        CubeNode? cube = slot.Cube;
        _allocation.Charge(slot, place, _slots.Count, report);
        LeaseEnded?.Invoke(LeaseEnd.By(slot.Lease!, report));
        slot.Finish();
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
        var leases = new List<Lease>();
        int withoutCube = 0;
        for (int place = 0; place < _slots.Count; place++)
        {
            WorkerSlot slot = _slots[place];
            if (slot.Cube is { IsClosed: true })
            {
                LeaseEnded?.Invoke(new LeaseEnd(slot.Lease!, LeaseOutcome.Revoked));
                slot.Revoke();
            }

            if (slot.Lease is not null)
                continue;

            (LeaseKind kind, long ticks) = _allocation.NextTurn(slot, place, _slots.Count);
            CubeNode? cube = kind == LeaseKind.Cube ? _waiting.TakeFor(slot.Worker) : null;
            if (kind == LeaseKind.Cube && cube is null)
                (kind, withoutCube) = (LeaseKind.Idle, withoutCube + 1);
            if (kind != LeaseKind.Idle || slot.IsBusy)
                leases.Add(slot.Grant(++_epoch, kind, cube, ticks, _takeovers));
        }

        if (withoutCube > 0)
            RecallLargest(withoutCube, leases);
        return leases;
    }

    private void RecallLargest(int count, List<Lease> leases)
    {
        List<WorkerSlot> holders = _slots.FindAll(slot => slot.Cube is not null);
        holders.Sort((first, second) => second.Cube!.Share.CompareTo(first.Cube!.Share));
        foreach (WorkerSlot slot in holders[..Math.Min(count, holders.Count)])
        {
            if (slot.Lease!.IsRecall)
                continue;

            leases.RemoveAll(lease => lease.Worker == slot.Worker);
            leases.Add(slot.Recall());
        }
    }
}
