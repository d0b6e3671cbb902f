using System.Runtime.InteropServices;

namespace SatCluster.Silo.CommandLine;

/// <summary>Turns Ctrl-C and SIGTERM into cancellation. If stopping hangs, another signal ends the process.</summary>
internal sealed class StopSignal : IDisposable
{
    // `timeout` and job schedulers signal the process and then its whole group; that is one request, not two.
    private const long RepeatMilliseconds = 2000;

    private readonly CancellationTokenSource _stop = new();
    private readonly PosixSignalRegistration _interrupt;
    private readonly PosixSignalRegistration _terminate;
    private long _firstSignal;

    public StopSignal()
    {
        _interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, OnSignal);
        _terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, OnSignal);
    }

    public CancellationToken Token => _stop.Token;

    /// <summary>The source stays undisposed: a handler may still be running on another thread.</summary>
    public void Dispose()
    {
        _interrupt.Dispose();
        _terminate.Dispose();
    }

    private void OnSignal(PosixSignalContext context)
    {
        long now = Environment.TickCount64;
        Interlocked.CompareExchange(ref _firstSignal, now, 0);
        context.Cancel = now - _firstSignal < RepeatMilliseconds;
        _stop.Cancel();
    }
}
