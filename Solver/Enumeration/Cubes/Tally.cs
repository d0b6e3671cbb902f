using System.Numerics;

namespace SatCluster.Solver.Enumeration;

/// <summary>A sum or product that waits for the counts of open regions, and then passes its own upwards.</summary>
internal sealed class Tally
{
    private readonly Tally? _parent;
    private readonly bool _isProduct;
    private readonly BigInteger _found;
    private readonly BigInteger _factor = BigInteger.One;
    private int _waiting = 1;

    /// <summary>The root, which waits for one region.</summary>
    public Tally()
    {
    }

    private Tally(Tally parent, RegionResult result)
    {
        (_parent, _isProduct, _found, _factor) = (parent, result.AreIndependent, result.Found, result.Factor);
        _waiting = result.Parts.Length;
        Value = _isProduct ? BigInteger.One : BigInteger.Zero;
    }

    /// <summary>The sum or product of the counts that have arrived.</summary>
    public BigInteger Value { get; private set; }

    public bool IsComplete => _waiting == 0;

    /// <summary>Takes the result of one awaited region, and returns the tally that waits for its parts.</summary>
    public Tally Absorb(RegionResult result)
    {
        if (result.Parts.Length == 0)
        {
            Close(result.Found);
            return this;
        }

        // Merging keeps the tree from growing with the number of leases. A listing never has more than its root.
        bool isSameKind = result.Parts.Length == 1 || result.AreIndependent == _isProduct;
        if (!isSameKind || !(_isProduct ? result.Found.IsZero : result.Factor.IsOne))
            return new Tally(this, result);

        Value = _isProduct ? Value * result.Factor : Value + result.Found;
        _waiting += result.Parts.Length - 1;
        return this;
    }

    private void Close(BigInteger count)
    {
        for (Tally? tally = this; tally is not null; tally = tally._parent)
        {
            tally.Value = tally._isProduct ? tally.Value * count : tally.Value + count;
            if (--tally._waiting > 0)
                return;
            count = tally._found + (tally._factor * tally.Value);
        }
    }
}
