using SatCluster.Grains.Common;
using SatCluster.Grains.Execution.Nodes;
using SatCluster.Solver.Parallelism.Hosting;

namespace SatCluster.Grains.Execution.Workers;

/// <summary>A thread of a team, and the watch on its worker.</summary>
/// <param name="literals">The size of its formula.</param>
internal sealed class WorkerThread(int literals)
{
    public const int StalledAfter = 5 * Beats.PerSecond;

    // Setting up engines counts no ticks, nor does every step of inprocessing, whose share of the time is bounded.
    private const int LiteralsPerBeat = 50_000;
    private const int AgePerBeat = 20;

    private volatile HostedWorker? _worker;
    private volatile bool _isDismissed;
    private long _pulse;
    private long _age;
    private long _silence;

    /// <summary>Null for the first worker, which has the job's own thread.</summary>
    public PoolWork? Work { get; set; }

    public HostedWorker? Worker
    {
        get => _worker;
        set => _worker = value;
    }

    /// <summary>Whether it is to leave after its slice.</summary>
    public bool IsDismissed
    {
        get => _isDismissed;
        set => _isDismissed = value;
    }

    /// <summary>Counts a beat. True at the one beat at which it has shown no sign of life for too long.</summary>
    public bool Stalls()
    {
        if (Worker is not { } worker)
            return false;

        if (worker.Pulse is var pulse && pulse != _pulse)
        {
            (_pulse, _silence) = (pulse, 0);
            _age++;
        }

        return ++_silence == StalledAfter + (literals / LiteralsPerBeat) + (_age / AgePerBeat);
    }
}
