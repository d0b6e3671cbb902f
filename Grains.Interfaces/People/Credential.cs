using Microsoft.Extensions.DependencyInjection;

namespace SatCluster.Grains.Interfaces.People;

/// <summary>The token, or the secret of a session, that goes with a call in Orleans' request context.</summary>
internal static class Credential
{
    private const string Key = "satcluster.credential";

    public static TimeSpan SessionLifetime { get; } = TimeSpan.FromHours(12);

    /// <summary>Null if the call shows nothing, not even that it has nothing.</summary>
    public static string? Shown => RequestContext.Get(Key) as string;

    /// <summary>Holds for the calls of the present asynchronous flow. Empty is for a caller who has none.</summary>
    public static void Show(string secret) => RequestContext.Set(Key, secret);

    /// <summary>Keeps it from going on with the calls that serve this one.</summary>
    public static void Withhold() => RequestContext.Remove(Key);

    public static IClientBuilder ShowCredential(this IClientBuilder client, string? token) => client.ConfigureServices(
        services => services.AddSingleton<IOutgoingGrainCallFilter>(new Showing(token ?? "")));

    private sealed class Showing(string token) : IOutgoingGrainCallFilter
    {
        public async Task Invoke(IOutgoingGrainCallContext context)
        {
            Show(token);
            await context.Invoke();
        }
    }
}
