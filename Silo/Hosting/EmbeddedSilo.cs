using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;

namespace SatCluster.Silo.Hosting;

/// <summary>
/// A silo inside the calling process. It opens no socket, reads no configuration, prints nothing and handles no
/// signal, so it needs no set-up and cannot clash with another run.
/// </summary>
internal sealed class EmbeddedSilo : IAsyncDisposable
{
    private readonly IHost _host;
    private readonly IGrainFactory _grains;
    private readonly CancellationTokenSource _closing = new();
    private readonly TaskCompletionSource _drained = new(TaskCreationOptions.RunContinuationsAsynchronously);

    // The jobs under way, plus one until the silo is disposed.
    private int _holds = 1;
    private int _isDisposed;

    private EmbeddedSilo(IHost host)
    {
        _host = host;
        _grains = host.Services.GetRequiredService<IGrainFactory>();
    }

    public IServiceProvider Services => _host.Services;

    /// <param name="workers">The solving threads that all its jobs share.</param>
    /// <param name="cancellation">Ends the start, and has no effect after it.</param>
    public static async Task<EmbeddedSilo> StartAsync(int workers, CancellationToken cancellation = default)
    {
        new SolveOptions { Workers = workers }.Validate();

        // The content root is named because the working directory may be gone.
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(
            new HostApplicationBuilderSettings { ContentRootPath = AppContext.BaseDirectory });
        builder.UseOrleans(silo => silo.UseSolitaryCluster().AddSolver(workers));
        IHost host = builder.Build();
        try
        {
            // Orleans does not take well to a start that is cut short, and the wait is brief.
            cancellation.ThrowIfCancellationRequested();
            await host.StartAsync(CancellationToken.None).ConfigureAwait(false);
            return new EmbeddedSilo(host);
        }
        catch
        {
            host.Dispose();
            throw;
        }
    }

    /// <summary>
    /// As <see cref="SatSolver"/>, through the grains. Jobs get a thread in the order of their arrival, and a job's
    /// clock starts when it has one.
    /// </summary>
    public async Task<SolveResult> SolveAsync(
        Formula formula, SolveOptions options, CancellationToken cancellation = default)
    {
        Interlocked.Increment(ref _holds);
        try
        {
            ObjectDisposedException.ThrowIf(Volatile.Read(ref _isDisposed) != 0, this);
            using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellation, _closing.Token);
            return await _grains.SolveAsync(formula, options, either.Token).ConfigureAwait(false);
        }
        finally
        {
            Release();
        }
    }

    /// <summary>Cancels the jobs under way, waits for them and stops the silo.</summary>
    public async ValueTask DisposeAsync()
    {
        if (Interlocked.Exchange(ref _isDisposed, 1) != 0)
            return;

        await _closing.CancelAsync().ConfigureAwait(false);
        Release();
        await _drained.Task.ConfigureAwait(false);
        await _host.StopAsync().ConfigureAwait(false);
        _host.Dispose();
        _closing.Dispose();
    }

    private void Release()
    {
        if (Interlocked.Decrement(ref _holds) == 0)
            _drained.TrySetResult();
    }
}
