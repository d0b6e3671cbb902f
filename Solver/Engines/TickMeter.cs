using System.Runtime.CompilerServices;

namespace SatCluster.Solver.Engines;

/// <summary>Counts ticks, and notices cancellation wherever they are spent.</summary>
internal sealed class TickMeter(CancellationToken cancellation)
{
    public long Ticks { get; private set; }

    public CancellationToken Cancellation => cancellation;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Spend(int ticks = 1)
    {
        Ticks += ticks;
        cancellation.ThrowIfCancellationRequested();
    }
}
