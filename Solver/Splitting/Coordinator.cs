using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Proofs;

namespace SatCluster.Solver.Splitting;

/// <summary>
/// Decides who searches what: reports in, leases out, with no I/O, clock or thread. A split or a refutation counts
/// only under its worker's current lease, so late, repeated and reordered reports change nothing.
/// </summary>
internal sealed class Coordinator(Strategy strategy, Pacing pacing, Literal[] assumptions, IProofLog? log)
{
    private readonly CubeTree _tree = new(assumptions, log);
    private readonly Cutoff _cutoff = new(pacing.Cube);
    private readonly List<Seat> _seats = [];
    private readonly HashSet<int> _known = [];

    // Last in, first out: the tree is searched depth first, which keeps it small and a worker's cubes alike.
    private readonly Stack<CubeNode> _waiting = new();
    private bool _rootOffered;
    private long _epoch;

    /// <summary>Unknown until the search is over. Then the driver stops every worker.</summary>
    public Answer Answer { get; private set; } = Answer.Unknown;

    public bool IsDecided => Answer.Verdict != Verdict.Unknown;

    /// <summary>Whether the answer came from the cubes, and not from a search of the whole formula.</summary>
    public bool DecidedByCubes { get; private set; }

    public long ClosedCubes => _tree.ClosedLeaves;

    public long OpenCubes => _tree.Root.Children is null ? 0 : _tree.OpenLeaves;

    /// <summary>Returns the leases to send.</summary>
    public List<Lease> Handle(WorkerReport report)
    {
        if (IsDecided)
            return [];

        Seat? seat = _seats.Find(candidate => candidate.Worker == report.Worker);
        if (report.Kind == ReportKind.Joined)
            Admit(report.Worker);
        else if (report.Kind == ReportKind.Left)
            Dismiss(report.Worker, seat);
        else if (report.Answer is { Verdict: Verdict.Satisfiable } model)
            Decide(model, byCubes: seat?.Cube is { Depth: > 0 });
        else if (seat?.Epoch == report.Epoch)
            EndLease(seat, report);

        return IsDecided ? [] : LeaseToAllWhoWait();
    }

    private void Admit(int worker)
    {
        if (!_known.Add(worker))
            return;

        _seats.Add(new Seat(worker));
        BalanceRoles();
    }

    private void Dismiss(int worker, Seat? seat)
    {
        // Its joining may still be on the way.
        _known.Add(worker);
        if (seat is null)
            return;

        TakeBack(seat);
        _seats.Remove(seat);
        BalanceRoles();
    }

    private void BalanceRoles()
    {
        int wanted = strategy switch
        {
            Strategy.Portfolio => _seats.Count,
            Strategy.Cubes => 0,
            _ => (_seats.Count + 1) / 2,
        };
        int missing = wanted - _seats.Count(seat => seat.OnWhole);

        // The newest workers change roles first, as they have the least to lose.
        for (int index = _seats.Count - 1; missing != 0; index--)
        {
            Seat seat = _seats[index];
            if (seat.OnWhole == missing > 0)
                continue;

            TakeBack(seat);
            seat.OnWhole = !seat.OnWhole;
            missing += seat.OnWhole ? -1 : 1;
        }
    }

    private void TakeBack(Seat seat)
    {
        if (seat.Cube is not null)
            _waiting.Push(seat.Cube);
        seat.Revoke();
    }

    private void EndLease(Seat seat, WorkerReport report)
    {
        CubeNode? cube = seat.Cube;
        seat.Finish();
        if (report.Kind == ReportKind.Split && cube is not null)
            Split(seat, cube, report);
        else if (report.Answer?.Refutation is { } refutation)
            Refute(cube, refutation, report.Ticks);
        else
            throw new InvalidOperationException($"Worker {seat.Worker} ended its lease with nothing to show.");
    }

    private void Split(Seat seat, CubeNode cube, WorkerReport report)
    {
        _cutoff.NoteSplit(report.Ticks);
        (CubeNode first, CubeNode second) = _tree.Split(cube, report.Branch);
        _waiting.Push(second);

        // What the worker learned about the cube is of most use in its halves.
        seat.Cube = first;
    }

    private void Refute(CubeNode? cube, ProvenClause refutation, long ticks)
    {
        if (cube is null)
        {
            if (!refutation.Literals.All(literal => assumptions.Contains(~literal)))
                throw new InvalidOperationException("A refutation of the whole formula rests on a cube.");
            Decide(Answer.Unsatisfiable(refutation), byCubes: false);
            return;
        }

        _cutoff.NoteRefutation(ticks);
        _tree.Refute(refutation);
        if (!cube.IsClosed)
            throw new InvalidOperationException("A refutation does not close its own cube.");

        if (_tree.Root.Refutation is { } conclusion)
            Decide(Answer.Unsatisfiable(conclusion), byCubes: cube.Depth > 0);
    }

    private void Decide(Answer answer, bool byCubes)
    {
        Answer = answer;
        DecidedByCubes = byCubes;
    }

    private List<Lease> LeaseToAllWhoWait()
    {
        var leases = new List<Lease>();
        int withoutCube = 0;
        foreach (Seat seat in _seats)
        {
            if (seat.Cube is { IsClosed: true })
                seat.Revoke();
            if (!seat.OnWhole && (seat.Cube ??= NextCube()) is null)
                withoutCube++;
        }

        foreach (Seat seat in _seats)
        {
            if (seat.Epoch is not null)
                continue;

            if (seat.OnWhole)
                leases.Add(seat.Grant(++_epoch, LeaseKind.Whole));
            else if (seat.Cube is { } cube)
                leases.Add(seat.Grant(++_epoch, KindFor(cube, withoutCube)));
            else if (seat.IsBusy)
                leases.Add(seat.Grant(++_epoch, LeaseKind.Idle));
        }

        return leases;
    }

    private LeaseKind KindFor(CubeNode cube, int idleWorkers) =>
        idleWorkers > 0 || _cutoff.SplitsAtOnce(cube) ? LeaseKind.Split : LeaseKind.Conquer;

    private CubeNode? NextCube()
    {
        if (!_rootOffered)
        {
            _rootOffered = true;
            return _tree.Root;
        }

        while (_waiting.TryPop(out CubeNode? cube))
        {
            if (!cube.IsClosed)
                return cube;
        }

        return null;
    }
}
