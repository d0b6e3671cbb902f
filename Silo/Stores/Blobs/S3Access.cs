namespace SatCluster.Silo.Stores.Blobs;

/// <summary>
/// How to reach an object store. What is null is left to the AWS SDK: profiles, roles and their regions.
/// </summary>
/// <param name="Endpoint">Of a store other than Amazon's.</param>
/// <param name="Region">That which requests are signed for.</param>
/// <param name="KeyId">With the secret key, and for temporary credentials the session's token.</param>
/// <param name="SecretKey">Never shown.</param>
/// <param name="SessionToken">Never shown.</param>
internal sealed record S3Access(
    string? Endpoint, string? Region, string? KeyId, string? SecretKey, string? SessionToken)
{
    /// <summary>From the variables that all AWS tools read.</summary>
    public static S3Access FromEnvironment() => new(
        Variable("AWS_ENDPOINT_URL_S3") ?? Variable("AWS_ENDPOINT_URL"),
        Variable("AWS_REGION") ?? Variable("AWS_DEFAULT_REGION"),
        Variable("AWS_ACCESS_KEY_ID"),
        Variable("AWS_SECRET_ACCESS_KEY"),
        Variable("AWS_SESSION_TOKEN"));

    public override string ToString() => Endpoint ?? "Amazon S3";

    private static string? Variable(string name) =>
        Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;
}
