using System.Net;
using System.Security.Cryptography;
using System.Text;
using Amazon;
using Amazon.Runtime;
using Amazon.S3;
using Amazon.S3.Model;
using SatCluster.Grains.Storage;

namespace SatCluster.Silo.Stores.Blobs;

/// <summary>An object for each blob, under a prefix of a bucket that exists. The shelf follows from both.</summary>
internal sealed class S3Blobs : IBlobStore
{
    public const string Scheme = "s3://";

    // For a whole call. The store's callers repeat it, so the SDK need not.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(20);

    private readonly AmazonS3Client _client;
    private readonly string _bucket;
    private readonly string _prefix;

    /// <exception cref="IOException">The location or the access is incomplete.</exception>
    public S3Blobs(string location, S3Access access)
    {
        string[] path = location[Scheme.Length..].Split('/', StringSplitOptions.RemoveEmptyEntries);
        if (path is [])
            throw new IOException("it names no bucket");

        (Location, _bucket, _prefix) = (location, path[0], string.Concat(path[1..].Select(step => step + "/")));
        Shelf = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes($"{_bucket}/{_prefix}")), 0, 4);
        try
        {
            _client = CredentialsOf(access) is { } given ? new(given, ConfigOf(access)) : new(ConfigOf(access));
        }
        catch (AmazonClientException exception)
        {
            throw new IOException(exception.Message, exception);
        }
    }

    public string Location { get; }

    public string Shelf { get; }

    public bool Has(string shelf) => shelf == Shelf;

    public Task PutAsync(string name, byte[] bytes) => CallAsync(limit => _client.PutObjectAsync(
        new PutObjectRequest
        {
            BucketName = _bucket,
            Key = _prefix + name,
            InputStream = new MemoryStream(bytes),
            UseChunkEncoding = false,
        },
        limit));

    public Task<byte[]?> GetAsync(string name) => CallAsync(async limit =>
    {
        try
        {
            using GetObjectResponse found =
                await _client.GetObjectAsync(_bucket, _prefix + name, limit).ConfigureAwait(false);
            byte[] bytes = new byte[found.ContentLength];
            await found.ResponseStream.ReadExactlyAsync(bytes, limit).ConfigureAwait(false);
            return bytes;
        }
        catch (AmazonS3Exception exception) when (exception.ErrorCode == "NoSuchKey")
        {
            return null;
        }
    });

    public Task DeleteAsync(string name) =>
        CallAsync(limit => _client.DeleteObjectAsync(_bucket, _prefix + name, limit));

    public void Dispose() => _client.Dispose();

    private static AWSCredentials? CredentialsOf(S3Access access) => access switch
    {
        { KeyId: null, SecretKey: null } => null,
        { KeyId: null } or { SecretKey: null } =>
            throw new IOException("AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY go together"),
        { SessionToken: { } token } => new SessionAWSCredentials(access.KeyId, access.SecretKey, token),
        _ => new BasicAWSCredentials(access.KeyId, access.SecretKey),
    };

    /// <summary>Parts have checksums of their own, and not every store knows Amazon's newer ones.</summary>
    private static AmazonS3Config ConfigOf(S3Access access)
    {
        var config = new AmazonS3Config
        {
            MaxErrorRetry = 1,
            RequestChecksumCalculation = RequestChecksumCalculation.WHEN_REQUIRED,
            ResponseChecksumValidation = ResponseChecksumValidation.WHEN_REQUIRED,
        };
        if (access.Endpoint is { } endpoint)
        {
            (config.ServiceURL, config.ForcePathStyle) = (endpoint, true);
            config.AuthenticationRegion = access.Region ?? "us-east-1";
        }
        else if (access.Region is { } region)
        {
            config.RegionEndpoint = RegionEndpoint.GetBySystemName(region);
        }

        return config;
    }

    private static bool IsFull(Exception exception) => exception is AmazonServiceException refusal
        && (refusal.StatusCode == HttpStatusCode.InsufficientStorage
            || refusal.ErrorCode?.Contains("QuotaExceeded", StringComparison.Ordinal) == true);

    private async Task<T> CallAsync<T>(Func<CancellationToken, Task<T>> call)
    {
        using var limit = new CancellationTokenSource(Patience);
        try
        {
            return await call(limit.Token).ConfigureAwait(false);
        }
        catch (Exception exception) when (exception is AmazonServiceException or AmazonClientException
            or HttpRequestException or IOException or OperationCanceledException or TimeoutException
            or ObjectDisposedException or System.Net.Sockets.SocketException)
        {
            string cause = exception is OperationCanceledException ? "it does not answer" : exception.Message;
            throw IsFull(exception)
                ? new StoreFullException($"{Location} is full: {cause}", exception)
                : new StoreUnavailableException($"cannot use the blobs in {Location}: {cause}", exception);
        }
    }
}
