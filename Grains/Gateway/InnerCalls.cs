using System.Runtime.InteropServices;
using System.Security.Cryptography;
using SatCluster.Grains.Interfaces.Gateway;
using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Interfaces.People;

namespace SatCluster.Grains.Gateway;

/// <summary>
/// Confines users' Orleans clients to the gateway. A connection can address any grain and any of Orleans' services, and
/// can claim any sender. So every call that a silo makes bears a seal, which follows from the cluster's token.
/// </summary>
internal sealed class InnerCalls(byte[] tokenHash, Doorkeeper doorkeeper)
    : IOutgoingGrainCallFilter, IIncomingGrainCallFilter
{
    private const string Key = "satcluster.seal";

    // Every client asks for the cluster's types as it connects, and a grain's timers tick by calls that no silo makes.
    private static readonly string?[] OpenToAll =
    [
        typeof(IGatewayGrain).FullName,
        "Orleans.Runtime.IClusterManifestSystemTarget",
        "Orleans.Runtime.IGrainTimerInvoker",
    ];

    private readonly string _seal = Convert.ToBase64String(HMACSHA256.HashData(tokenHash, "inner call"u8));

    public async Task Invoke(IOutgoingGrainCallContext context)
    {
        RequestContext.Set(Key, _seal);
        await context.Invoke();
    }

    public async Task Invoke(IIncomingGrainCallContext context)
    {
        if (!IsSealed())
        {
            // The gateway takes a call that shows nothing for its own process's.
            string shown = Credential.Shown ?? "";
            Credential.Show(shown);
            if (!OpenToAll.Contains(context.InterfaceMethod?.DeclaringType?.FullName)
                && !doorkeeper.IsClusterToken(shown))
            {
                throw new GatewayException(Refusal.Forbidden, "a user's client may call only the gateway");
            }
        }

        await context.Invoke();
    }

    private bool IsSealed() => RequestContext.Get(Key) is string seal && CryptographicOperations.FixedTimeEquals(
        MemoryMarshal.AsBytes(seal.AsSpan()), MemoryMarshal.AsBytes(_seal.AsSpan()));
}
