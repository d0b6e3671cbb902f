using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Proofs;

namespace SatCluster.Solver.Parallelism.Cubes;

/// <summary>A cube: the decisions on the way from the root of its tree to this node.</summary>
internal sealed class CubeNode(CubeNode? parent, Literal decision, float shareOfParent)
{
    public CubeNode? Parent => parent;

    /// <summary>What this cube adds to its parent; none at the root.</summary>
    public Literal Decision => decision;

    public int Depth { get; } = parent is null ? 0 : parent.Depth + 1;

    public float ShareOfParent => shareOfParent;

    /// <summary>The estimated part of the whole search that lies in this cube.</summary>
    public double Share { get; } = (parent?.Share ?? 1) * shareOfParent;

    /// <summary>The two halves of an open cube that was split. Closing lets go of them.</summary>
    public (CubeNode First, CubeNode Second)? Children { get; set; }

    /// <summary>The clause that closed the cube. It is false under the cube and the user's assumptions.</summary>
    public ProvenClause? Refutation { get; set; }

    /// <summary>Where the tree's sketch books it. The root's is set with the sketch.</summary>
    public CubeSketch.Part Part { get; set; } = parent?.Part!;

    /// <summary>A Bloom filter of the decisions of the open cubes below it.</summary>
    public UInt128 Below { get; private set; }

    public bool IsClosed => Refutation is not null;

    private UInt128 Signature => IsClosed ? 0 : Below | BitOf(decision);

    public static UInt128 BitOf(Literal literal) => UInt128.One << (int)(((uint)literal.Code * 0x9E3779B1) >> 25);

    /// <summary>Updates <see cref="Below"/> here and above, after it was split or one of its halves closed.</summary>
    public void NoteChangeBelow()
    {
        for (CubeNode? node = this; node?.Children is var (first, second); node = node.Parent)
        {
            UInt128 below = first.Signature | second.Signature;
            if (below == node.Below)
                return;
            node.Below = below;
        }
    }

    public Literal[] ToLiterals()
    {
        var literals = new Literal[Depth];
        for (CubeNode node = this; node.Parent is not null; node = node.Parent)
            literals[node.Depth - 1] = node.Decision;
        return literals;
    }
}
