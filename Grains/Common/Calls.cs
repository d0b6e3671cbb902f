using SatCluster.Grains.Interfaces.Gateway;

namespace SatCluster.Grains.Common;

/// <summary>
/// Calls to a silo that may be dead or frozen. The protocol repeats whatever matters, so such a call is simply given
/// up, and much sooner than Orleans would.
/// </summary>
internal static class Calls
{
    /// <summary>Whether the call was answered in time.</summary>
    public static async Task<bool> WithinAsync(this Task call, TimeSpan patience)
    {
        try
        {
            await call.WaitAsync(patience);
            return true;
        }
        catch (Exception failure) when (GatewayCalls.IsTransient(failure) || failure is OperationCanceledException)
        {
            call.Ignore();
            return false;
        }
    }

    /// <summary>The reply, or null if there was none in time.</summary>
    public static async Task<T?> WithinAsync<T>(this Task<T> call, TimeSpan patience)
        where T : class? => await ((Task)call).WithinAsync(patience) ? await call : null;
}
