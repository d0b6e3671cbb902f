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

    public bool IsClosed => Refutation is not null;

    public Literal[] ToLiterals()
    {
        var literals = new Literal[Depth];
        for (CubeNode node = this; node.Parent is not null; node = node.Parent)
            literals[node.Depth - 1] = node.Decision;
        return literals;
    }
}
