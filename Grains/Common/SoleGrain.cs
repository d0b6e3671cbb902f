namespace SatCluster.Grains.Common;

/// <summary>
/// A grain with the key 0 alone. Orleans activates whatever a client names, before any filter sees the call.
/// </summary>
internal abstract class SoleGrain : Grain
{
    public override Task OnActivateAsync(CancellationToken cancellationToken) => this.GetPrimaryKeyLong() == 0
        ? Task.CompletedTask
        : throw new InvalidOperationException("There is no such grain.");
}
