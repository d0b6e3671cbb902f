using System.Numerics;
using System.Runtime.InteropServices;
using SatCluster.Solver.Memory;

namespace SatCluster.Solver.Enumeration.Counting;

/// <summary>
/// The counts of components, shared by threads and bounded in size. Keys are compared whole, so a collision of hashes
/// costs an entry and never gives a wrong count. Each shard keeps two generations, and drops the older when the
/// younger is full.
/// </summary>
internal sealed class ComponentCache
{
    private const int Shards = 64;

    private readonly Shard[] _shards;
    private readonly long _generationBytes;

    public ComponentCache(long bytes, MemoryBudget memory)
    {
        memory.Take(bytes);
        _generationBytes = bytes / (2 * Shards);
        _shards = [.. Enumerable.Range(0, Shards).Select(_ => new Shard())];
    }

    public bool TryGet(ReadOnlySpan<byte> key, out BigInteger count)
    {
        Shard shard = ShardOf(key, out int hash);
        lock (shard.Gate)
        {
            if (shard.Young.TryGet(hash, key, out count))
                return true;
            if (!shard.Old.TryGet(hash, key, out count))
                return false;

            Add(shard, hash, key, count);
            return true;
        }
    }

    public void Add(ReadOnlySpan<byte> key, BigInteger count)
    {
        Shard shard = ShardOf(key, out int hash);
        lock (shard.Gate)
            Add(shard, hash, key, count);
    }

    private void Add(Shard shard, int hash, ReadOnlySpan<byte> key, BigInteger count)
    {
        if (shard.Young.Bytes > _generationBytes)
        {
            (shard.Young, shard.Old) = (shard.Old, shard.Young);
            shard.Young.Clear();
        }

        shard.Young.Add(hash, key, count);
    }

    private Shard ShardOf(ReadOnlySpan<byte> key, out int hash)
    {
        var hasher = default(HashCode);
        hasher.AddBytes(key);
        hash = hasher.ToHashCode();
        return _shards[hash & (Shards - 1)];
    }

    private sealed class Shard
    {
        public Lock Gate { get; } = new();

        public Generation Young { get; set; } = new();

        public Generation Old { get; set; } = new();
    }

    /// <summary>Entries hold no references, so the garbage collector has nothing to trace.</summary>
    private sealed class Generation
    {
        private const int BytesPerEntry = 28;

        private readonly Dictionary<int, (int Start, int KeyLength, int CountLength)> _entries = [];
        private readonly List<byte> _bytes = [];

        /// <summary>Twice what is in use, because both collections grow by doubling.</summary>
        public long Bytes => 2 * (_bytes.Count + ((long)BytesPerEntry * _entries.Count));

        public bool TryGet(int hash, ReadOnlySpan<byte> key, out BigInteger count)
        {
            ReadOnlySpan<byte> bytes = CollectionsMarshal.AsSpan(_bytes);
            bool isKnown = _entries.TryGetValue(hash, out var entry)
                && bytes.Slice(entry.Start, entry.KeyLength).SequenceEqual(key);
            count = isKnown ? new BigInteger(bytes.Slice(entry.Start + entry.KeyLength, entry.CountLength)) : default;
            return isKnown;
        }

        public void Add(int hash, ReadOnlySpan<byte> key, BigInteger count)
        {
            int start = _bytes.Count, countLength = count.GetByteCount();
            _bytes.AddRange(key);
            CollectionsMarshal.SetCount(_bytes, _bytes.Count + countLength);
            count.TryWriteBytes(CollectionsMarshal.AsSpan(_bytes)[^countLength..], out _);
            _entries[hash] = (start, key.Length, countLength);
        }

        public void Clear()
        {
            _entries.Clear();
            _bytes.Clear();
        }
    }
}
