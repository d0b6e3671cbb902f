using SatCluster.Solver.Parallelism.Coordinating;
using SatCluster.Solver.Parallelism.Protocol;

namespace SatCluster.Solver.Research.Lockstep;

/// <summary>
/// A real coordinator with its workers, on simulated time. On a faulty network it does what a cluster's silos do:
/// workers repeat their last report, each is answered with its current lease, and one that falls silent is replaced.
/// </summary>
internal sealed class SimulatedRun(Simulation world, Coordinator coordinator)
{
    private const int BeatsPerCheckpoint = 4;

    private readonly SortedDictionary<int, Contact> _contacts = [];
    private long _busyUntil;
    private long _beats;
    private bool _isOver;

    public Coordinator Coordinator => coordinator;

    public void Start()
    {
        while (_contacts.Count < world.Search.MaxWorkers)
            Recruit();
        if (world.Network.IsFaulty)
            world.Time.After(world.Beat, Beat);
    }

    private void Recruit()
    {
        SimulatedWorker worker = world.StartWorker(Enqueue);
        _contacts.Add(worker.Id, new Contact(worker) { LastHeard = world.Time.Now });
        worker.Repeat();
    }

    private void Enqueue(WorkerReport report)
    {
        _busyUntil = Math.Max(_busyUntil, world.Time.Now) + world.TicksPerReport;
        world.Time.After(_busyUntil - world.Time.Now, () => Receive(report));
    }

    private void Receive(WorkerReport report)
    {
        if (_isOver)
            return;

        Contact contact = _contacts[report.Worker];
        contact.LastHeard = world.Time.Now;
        Lease? before = contact.Lease;
        Handle(report);
        if (coordinator.IsDecided)
            return;

        if (contact.IsGivenUp)
            world.Send(contact.Worker, worker => worker.Die());
        else if (world.Network.IsFaulty && before is not null && ReferenceEquals(before, contact.Lease))
            world.Send(before, contact.Worker.Receive);
        Suffer(world.Network.NextFault(), contact.Worker);
    }

    private void Handle(WorkerReport report)
    {
        foreach (Lease lease in coordinator.Handle(report))
        {
            Contact contact = _contacts[lease.Worker];
            contact.Lease = lease;
            world.Send(lease, contact.Worker.Receive);
        }

        // The store takes the answer of the latest run alone.
        if (coordinator.IsDecided && !world.TryConclude(this))
            End();
    }

    private void Suffer(SimulatedFault fault, SimulatedWorker worker)
    {
        if (fault == SimulatedFault.WorkerDies)
            worker.Die();
        if (fault == SimulatedFault.CoordinatorDies)
            End();
        if (fault is SimulatedFault.CoordinatorDies or SimulatedFault.CoordinatorIsTakenForDead)
            world.Supersede(this);
    }

    private void Beat()
    {
        if (!_isOver && ++_beats % BeatsPerCheckpoint == 0 && !world.TryCheckpoint(this))
            End();
        if (_isOver)
            return;

        foreach (Contact contact in _contacts.Values.ToArray())
        {
            contact.Worker.Repeat();
            if (contact.IsGivenUp || world.Time.Now - contact.LastHeard < world.Patience)
                continue;

            contact.IsGivenUp = true;
            Handle(WorkerReport.Left(contact.Worker.Id));
            Recruit();
        }

        world.Time.After(world.Beat, Beat);
    }

    private void End()
    {
        _isOver = true;
        foreach (Contact contact in _contacts.Values)
            contact.Worker.Die();
    }

    private sealed class Contact(SimulatedWorker worker)
    {
        public SimulatedWorker Worker => worker;

        public Lease? Lease { get; set; }

        public long LastHeard { get; set; }

        public bool IsGivenUp { get; set; }
    }
}
