using System.Numerics;
using SatCluster.Solver.Enumeration.Regions;
using SatCluster.Solver.Packing;

namespace SatCluster.Solver.Enumeration;

/// <summary>A sum or product that waits for the counts of open regions, and then passes its own upwards.</summary>
internal sealed class PartialCount
{
    private readonly PartialCount? _parent;
    private readonly bool _isProduct;
    private readonly BigInteger _found;
    private readonly BigInteger _factor = BigInteger.One;
    private int _waiting = 1;

    /// <summary>The root, which waits for one region.</summary>
    public PartialCount()
    {
    }

    private PartialCount(PartialCount parent, RegionResult result)
    {
        (_parent, _isProduct, _found, _factor) = (parent, result.AreIndependent, result.Found, result.Factor);
        _waiting = result.Parts.Length;
        Value = _isProduct ? BigInteger.One : BigInteger.Zero;
    }

    private PartialCount(PartialCount? parent, BinaryReader reader)
    {
        (_parent, _waiting, _isProduct) = (parent, reader.ReadIndex(int.MaxValue), reader.ReadBoolean());
        (_found, _factor, Value) = (reader.ReadBig(), reader.ReadBig(), reader.ReadBig());
    }

    /// <summary>The sum or product of the counts that have arrived.</summary>
    public BigInteger Value { get; private set; }

    public bool IsComplete => _waiting == 0;

    /// <summary>Takes the result of one awaited region, and returns the count that waits for its parts.</summary>
    public PartialCount Absorb(RegionResult result)
    {
        if (result.Parts.Length == 0)
        {
            Close(result.Found);
            return this;
        }

        // Merging keeps the tree from growing with the number of leases. A listing never has more than its root.
        bool isSameKind = result.Parts.Length == 1 || result.AreIndependent == _isProduct;
        if (!isSameKind || !(_isProduct ? result.Found.IsZero : result.Factor.IsOne))
            return new PartialCount(this, result);

        Value = _isProduct ? Value * result.Factor : Value + result.Found;
        _waiting += result.Parts.Length - 1;
        return this;
    }

    /// <summary>Writes the counts and all above them, each after its parent, and returns their places.</summary>
    public static Dictionary<PartialCount, int> Write(BinaryWriter writer, IEnumerable<PartialCount> counts)
    {
        Dictionary<PartialCount, int> places = [];
        Stack<PartialCount> unwritten = [];
        foreach (PartialCount lowest in counts)
        {
            for (PartialCount? above = lowest; above is not null && !places.ContainsKey(above); above = above._parent)
                unwritten.Push(above);
            while (unwritten.TryPop(out PartialCount? count))
            {
                places[count] = places.Count;
                writer.WriteNumbers(count._parent is null ? 1 : 2 + places[count._parent], count._waiting);
                writer.Write(count._isProduct);
                Array.ForEach([count._found, count._factor, count.Value], writer.WriteBig);
            }
        }

        writer.WriteNumbers(0);
        return places;
    }

    /// <summary>By their places. The root is the first.</summary>
    public static List<PartialCount> Read(BinaryReader reader)
    {
        List<PartialCount> counts = [];
        while (reader.ReadIndex(counts.Count + 2) is > 0 and int link)
            counts.Add(new PartialCount(link == 1 ? null : counts[link - 2], reader));
        return counts.Count > 0 ? counts : throw new FormatException();
    }

    private void Close(BigInteger models)
    {
        for (PartialCount? count = this; count is not null; count = count._parent)
        {
            count.Value = count._isProduct ? count.Value * models : count.Value + models;
            if (--count._waiting > 0)
                return;
            models = count._found + (count._factor * count.Value);
        }
    }
}
