using SatCluster.Solver.Parallelism.Cubes;
using SatCluster.Solver.Parallelism.Protocol;

namespace SatCluster.Solver.Parallelism.Coordinating;

/// <summary>What the coordinator knows of one worker.</summary>
internal sealed class WorkerSlot(int worker)
{
    public int Worker => worker;

    /// <summary>The lease under which its report counts, if any.</summary>
    public Lease? Lease { get; private set; }

    /// <summary>The open leaf of that lease.</summary>
    public CubeNode? Cube { get; private set; }

    /// <summary>Whether it may still be searching, even under a lease that was revoked.</summary>
    public bool IsBusy { get; private set; }

    /// <summary>The ticks that it owes to cubes, or if negative to the whole formula.</summary>
    public double CubeDebt { get; set; }

    public Lease Grant(long epoch, LeaseKind kind, CubeNode? cube, long ticks, int takeovers)
    {
        var lease = new Lease(worker, epoch, kind, cube?.ToLiterals() ?? [], ticks) { Takeovers = takeovers };
        IsBusy = kind != LeaseKind.Idle;
        (Lease, Cube) = (IsBusy ? lease : null, cube);
        return lease;
    }

    public Lease Recall() => Lease = Lease! with { Ticks = 0 };

    public void Revoke() => (Lease, Cube) = (null, null);

    /// <summary>The worker has reported on its lease, and waits for the next.</summary>
    public void Finish()
    {
        Revoke();
        IsBusy = false;
    }
}
