using System.Diagnostics;
using System.Net;

namespace SatCluster.Remote.Wire;

/// <summary>Repeats a call until a silo serves it. Calls stay with one silo for as long as it works.</summary>
internal sealed class Failover(IReadOnlyList<IClusterApi> silos, ClientOptions options) : IDisposable
{
    private static readonly TimeSpan FirstPatience = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan UsualPatience = TimeSpan.FromMinutes(10);
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(1);

    private int _current;
    private volatile bool _hasAnswered;

    private TimeSpan Patience => options.Patience ?? (_hasAnswered ? UsualPatience : FirstPatience);

    public async Task<T> CallAsync<T>(Func<IClusterApi, Task<T>> call, CancellationToken cancellation)
    {
        long start = Stopwatch.GetTimestamp();
        for (int failures = 1; ; failures++)
        {
            int index = Volatile.Read(ref _current);
            TimeSpan pause;
            try
            {
                T answer = await call(silos[index]).ConfigureAwait(false);
                _hasAnswered = true;
                return answer;
            }
            catch (ClusterException failure) when (failure.StatusCode == HttpStatusCode.TooManyRequests)
            {
                _hasAnswered = true;
                options.Retrying?.Invoke(failure);
                pause = failure.RetryAfter ?? LongestPause;
                (start, failures) = (Stopwatch.GetTimestamp(), 0);
            }
            catch (ClusterException failure) when (failure.IsTransient)
            {
                if (failure.StatusCode is not null)
                    _hasAnswered = true;
                Interlocked.CompareExchange(ref _current, (index + 1) % silos.Count, index);
                (int rounds, int rest) = Math.DivRem(failures, silos.Count);
                if (rounds > 0 && Stopwatch.GetElapsedTime(start) >= Patience)
                    throw;

                options.Retrying?.Invoke(failure);
                pause = rest > 0 ? TimeSpan.Zero : LongestPause / (1 << Math.Max(0, 4 - rounds));
            }

            // The spread keeps many clients from coming back at once.
            await Task.Delay(pause * (1 + (Random.Shared.NextDouble() / 4)), cancellation).ConfigureAwait(false);
        }
    }

    /// <summary>A try that seemed to fail may have done it, so a later one that finds nothing has succeeded.</summary>
    public Task DeleteAsync(Func<IClusterApi, Task> delete, CancellationToken cancellation)
    {
        int tries = 0;
        return CallAsync(
            async silo =>
            {
                try
                {
                    tries++;
                    await delete(silo).ConfigureAwait(false);
                    return true;
                }
                catch (ClusterException refusal) when (refusal.StatusCode == HttpStatusCode.NotFound && tries > 1)
                {
                    return false;
                }
            },
            cancellation);
    }

    public void Dispose()
    {
        foreach (IClusterApi silo in silos)
            silo.Dispose();
    }
}
