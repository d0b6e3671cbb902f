namespace SatCluster.Solver.Splitting;

/// <summary>What the coordinator knows of one worker.</summary>
internal sealed class Seat(int worker)
{
    public int Worker => worker;

    /// <summary>Whether its role is to search the whole formula, and not cubes.</summary>
    public bool OnWhole { get; set; }

    /// <summary>The open leaf that it holds, or is about to be leased.</summary>
    public CubeNode? Cube { get; set; }

    /// <summary>The epoch of the lease under which its report counts, if any.</summary>
    public long? Epoch { get; private set; }

    /// <summary>Whether it may still be searching, even under a lease that was revoked.</summary>
    public bool IsBusy { get; private set; }

    public Lease Grant(long epoch, LeaseKind kind)
    {
        IsBusy = kind != LeaseKind.Idle;
        Epoch = IsBusy ? epoch : null;
        return new Lease(worker, epoch, kind, Cube?.ToLiterals() ?? []);
    }

    public void Revoke()
    {
        Cube = null;
        Epoch = null;
    }

    /// <summary>The worker has reported on its lease, and waits for the next.</summary>
    public void Finish()
    {
        Revoke();
        IsBusy = false;
    }
}
