using System.Net;

namespace SatCluster.Remote.Wire;

/// <summary>Copies a job's file to a stream, over as many tries as it takes.</summary>
internal sealed class Download(string job, JobFile file, Stream target, CancellationToken cancellation)
{
    private long _written;

    public Task RunAsync(Failover cluster) => cluster.CallAsync(TryAsync, cancellation);

    private async Task<long> TryAsync(IClusterApi silo)
    {
        // A proof never changes, so a second try passes over what the first one wrote. Cubes may have.
        if (file != JobFile.Proof && _written > 0)
            Rewind();

        long position = 0;
        await silo.ReadAsync(job, file, Take, cancellation).ConfigureAwait(false);
        return _written;

        ValueTask Take(ReadOnlyMemory<byte> piece)
        {
            ReadOnlyMemory<byte> unseen = piece[(int)Math.Min(_written - position, piece.Length)..];
            position += piece.Length;
            _written += unseen.Length;
            return target.WriteAsync(unseen, cancellation);
        }
    }

    private void Rewind()
    {
        if (!target.CanSeek)
            throw new ClusterException(HttpStatusCode.Conflict, "the download broke off, and is not whole");

        target.SetLength(target.Position -= _written);
        _written = 0;
    }
}
