using System.Numerics;

namespace SatCluster.Solver.Enumeration;

/// <summary>
/// What became of a leased region. Its number of models is <c>Found + Factor * rest</c>, where the rest is the sum of
/// the parts' numbers, or their product if they are independent.
/// </summary>
/// <param name="Found">The number of models in the cubes that were closed.</param>
/// <param name="Parts">What is left. The worker is best placed to go on with the first.</param>
internal sealed record RegionResult(BigInteger Found, Region[] Parts)
{
    public BigInteger Factor { get; init; } = BigInteger.One;

    public bool AreIndependent { get; init; }

    /// <summary>When listing, the models that were found.</summary>
    public ModelBatch Models { get; init; } = ModelBatch.Empty;
}
