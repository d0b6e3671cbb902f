using System.Net;
using SatCluster.Grains.Interfaces.Gateway;
using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Remote;

namespace SatCluster.Silo.Api;

/// <summary>Calls the gateway, and turns its refusals, and a silo that is out of reach, into the API's.</summary>
internal static class GatewayLine
{
    private const int IdLength = 32;

    public static async Task<T> CallAsync<T>(
        this IGatewaySource source, Func<IGatewayGrain, Task<T>> call, CancellationToken cancellation)
    {
        try
        {
            return await call(await source.GetAsync(cancellation)).WaitAsync(cancellation);
        }
        catch (GatewayException refusal)
        {
            throw new ClusterException(StatusOf(refusal.Refusal), refusal.Message, refusal);
        }
        catch (Exception failure) when (GatewayCalls.IsTransient(failure)
            || (failure is OperationCanceledException or ObjectDisposedException
                && !cancellation.IsCancellationRequested))
        {
            const string Message = "a silo is out of reach; the call may have taken effect, and can be repeated";
            throw new ClusterException(HttpStatusCode.ServiceUnavailable, Message, failure);
        }
    }

    public static Task DoAsync(
        this IGatewaySource source, Func<IGatewayGrain, Task> call, CancellationToken cancellation) => source.CallAsync(
        async gateway =>
        {
            await call(gateway);
            return true;
        },
        cancellation);

    /// <summary>Calls with the id of the job that the text stands for.</summary>
    public static Task<T> OnJobAsync<T>(
        this IGatewaySource source, string text, Func<IGatewayGrain, string, Task<T>> call, CancellationToken stop) =>
        source.CallAsync(async gateway => await call(gateway, await gateway.IdOfAsync(text, Sought.Job)), stop);

    /// <summary>Calls with the id of the batch that the text stands for.</summary>
    public static Task<T> OnBatchAsync<T>(
        this IGatewaySource source, string text, Func<IGatewayGrain, string, Task<T>> call, CancellationToken stop) =>
        source.CallAsync(async gateway => await call(gateway, await gateway.IdOfAsync(text, Sought.Batch)), stop);

    /// <summary>A whole id costs no call.</summary>
    public static async ValueTask<string> IdOfAsync(this IGatewayGrain gateway, string text, Sought kind) =>
        text is null || (text.Length == IdLength && text.All(char.IsAsciiHexDigitLower))
            ? text!
            : (await gateway.Resolve(text, kind)).Id;

    private static HttpStatusCode StatusOf(Refusal refusal) => refusal switch
    {
        Refusal.Invalid => HttpStatusCode.BadRequest,
        Refusal.Unauthenticated => HttpStatusCode.Unauthorized,
        Refusal.Forbidden => HttpStatusCode.Forbidden,
        Refusal.NotFound => HttpStatusCode.NotFound,
        Refusal.Conflict => HttpStatusCode.Conflict,
        Refusal.QueueFull => HttpStatusCode.TooManyRequests,
        Refusal.StoreFull => HttpStatusCode.InsufficientStorage,
        _ => HttpStatusCode.ServiceUnavailable,
    };
}
