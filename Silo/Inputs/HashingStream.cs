using System.Security.Cryptography;
using SatCluster.Solver.Formulas.Input;

namespace SatCluster.Silo.Inputs;

/// <summary>Hashes the bytes as the reader takes them, so a hash always belongs to the formula that was read.</summary>
internal sealed class HashingStream(Stream source) : ForwardStream
{
    private readonly IncrementalHash _hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);

    public override int Read(Span<byte> buffer)
    {
        int count = source.Read(buffer);
        _hash.AppendData(buffer[..count]);
        return count;
    }

    /// <summary>The hash of the whole content, with whatever follows the formula's end mark.</summary>
    public byte[] Finish(CancellationToken cancellation)
    {
        this.Drain(cancellation);
        return _hash.GetHashAndReset();
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
            _hash.Dispose();
        base.Dispose(disposing);
    }
}
