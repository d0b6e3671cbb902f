using SatCluster.Grains.Interfaces.Jobs;

namespace SatCluster.Grains.Storage;

/// <summary>
/// A job's listed models, or its cube log. Each piece is stored in one transaction with the first checkpoint or the
/// ending that accounts for it, so a resumed job neither repeats nor loses one. The series of the pieces is the epoch
/// of the run that began them, by which a reader knows that a job has started again.
/// </summary>
internal sealed class StoredOutput(PartKind kind, Claim claim, Records records)
{
    public const long MostBytes = 4L << 30;

    private const int MostUnstoredBytes = 8 << 20;

    private readonly PartKey _totalKey = new(PartKind.Checkpoint, kind == PartKind.Output ? 1 : 2, 0);
    private readonly List<Part> _unstored = [];
    private PartKey _next = new(kind, (int)claim.Epoch, 0);
    private long _total;

    /// <summary>Whether no more should be made until the store has taken some.</summary>
    public bool IsFull => _unstored.Sum(part => (long)part.Bytes.Length) > MostUnstoredBytes;

    /// <summary>Goes on from what earlier runs have stored. It blocks.</summary>
    public void Resume(JobParts parts)
    {
        if (parts.Find(_totalKey) is not { } total)
            return;

        _total = records.Read<long>(total);
        _next = parts.List(kind) is [.., var last] keys && last.Index == keys.Count - 1
            ? last with { Index = keys.Count }
            : throw new DamagedPartException("a piece of its output is missing");
    }

    /// <exception cref="IOException">It is too much for the store.</exception>
    public void Add(byte[] piece)
    {
        if ((_total += piece.Length) > MostBytes && kind == PartKind.Output)
            throw new IOException($"a cluster keeps at most {MostBytes >> 30} GiB of models: give a limit");
        _unstored.Add(new Part(_next, piece));
        _next = _next with { Index = _next.Index + 1 };
    }

    /// <summary>What to store. It stays unstored until it is confirmed.</summary>
    public Part[] Peek() => _unstored is [] ? [] : [.. _unstored, new Part(_totalKey, records.Write(_total))];

    public void Confirm(Part[] stored) => _unstored.RemoveRange(0, Math.Max(0, stored.Length - 1));
}
