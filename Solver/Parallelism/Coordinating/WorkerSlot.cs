using SatCluster.Solver.Parallelism.Cubes;
using SatCluster.Solver.Parallelism.Protocol;

namespace SatCluster.Solver.Parallelism.Coordinating;

/// <summary>What the coordinator knows of one worker.</summary>
internal sealed class WorkerSlot(int worker)
{
    public static Comparer<WorkerSlot> ByPlace { get; } =
        Comparer<WorkerSlot>.Create((first, second) => first.Place - second.Place);

    public int Worker => worker;

    /// <summary>How many of the present workers joined before it.</summary>
    public int Place { get; set; }

    /// <summary>The lease under which its report counts, if any.</summary>
    public Lease? Lease { get; private set; }

    /// <summary>The open leaf of that lease.</summary>
    public CubeNode? Cube { get; private set; }

    /// <summary>The ticks that it owes to cubes, or if negative to the whole formula.</summary>
    public double CubeDebt { get; set; }

    public Lease Grant(long epoch, LeaseKind kind, CubeNode? cube, long ticks, int takeovers)
    {
        var lease = new Lease(worker, epoch, kind, cube?.ToLiterals() ?? [], ticks) { Takeovers = takeovers };
        (Lease, Cube) = (kind == LeaseKind.Idle ? null : lease, cube);
        return lease;
    }

    public Lease Recall() => Lease = Lease! with { Ticks = 0 };

    public void EndLease() => (Lease, Cube) = (null, null);
}
