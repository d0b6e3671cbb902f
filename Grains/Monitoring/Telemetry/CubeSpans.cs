using SatCluster.Solver.Parallelism.Protocol;

namespace SatCluster.Grains.Monitoring.Telemetry;

/// <summary>
/// Gives a span to a sample of a run's leases of cubes: to the first 32, then to every second of the next 64, and so
/// on. A million leases make under 500 spans.
/// </summary>
internal sealed class CubeSpans(JobTrace trace)
{
    private const int SpansPerStride = 32;

    private long _passed;
    private int _spans;

    public void Offer(LeaseEnd end, string silo, double seconds)
    {
        long stride = 1L << (_spans / SpansPerStride);
        if (!trace.IsRecorded || ++_passed < stride)
            return;

        (_passed, _spans) = (0, _spans + 1);
        trace.Note(
            "cube",
            seconds,
            ("satcluster.silo", silo),
            ("satcluster.worker", end.Lease.Worker),
            ("satcluster.cube.depth", end.Lease.Cube.Length),
            ("satcluster.cube.outcome", end.Outcome.ToString().ToLowerInvariant()),
            ("satcluster.cube.stride", stride),
            ("satcluster.cubes", end.Cubes),
            ("satcluster.ticks", end.Ticks));
    }
}
