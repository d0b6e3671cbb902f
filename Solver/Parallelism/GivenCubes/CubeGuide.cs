using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Clauses;

namespace SatCluster.Solver.Parallelism.GivenCubes;

/// <summary>A node of a <see cref="CubeGuide"/>. Its first half is the node after it.</summary>
/// <param name="Branch">The decision of the first half; none at a leaf.</param>
/// <param name="Second">Where the second half is.</param>
/// <param name="Cubes">How many of the user's cubes lie below.</param>
/// <param name="Given">At a leaf, the number of the user's cube, from 1; 0 if it lies outside them.</param>
internal readonly record struct GuideNode(Literal Branch, int Second, int Cubes, int Given);

/// <summary>
/// The user's cubes as the top of the cube tree. Every split has both halves, so what the cubes leave uncovered is a
/// leaf like any other, and no answer depends on the cubes being right.
/// </summary>
/// <param name="nodes">In preorder.</param>
internal sealed class CubeGuide(GuideNode[] nodes)
{
    // What a half without any of the user's cubes is expected to cost, in cubes.
    private const float Uncovered = 0.1f;

    public GuideNode[] Nodes => nodes;

    /// <summary>
    /// The cubes that agree with the assumptions, over the formula's variables that these leave open.
    /// </summary>
    public static CubeGuide For(Formula formula, Literal[] assumptions, CancellationToken cancellation)
    {
        var builder = new GuideBuilder(cancellation);
        HashSet<Literal> assumed = [.. assumptions];
        List<Literal> open = [];
        for (int index = 0; index < formula.CubeCount; index++)
        {
            open.Clear();
            foreach (Literal given in formula.Cubes![index])
            {
                if (formula.Names.TryFromDimacs(given.ToNumber(), out Literal literal) && !assumed.Contains(literal))
                    open.Add(literal);
            }

            if (!open.Exists(literal => assumed.Contains(~literal)))
                builder.Add(index + 1, open);
        }

        return builder.Build();
    }

    /// <summary>Every variable that it splits on, as one of its literals.</summary>
    public IEnumerable<Literal> Branches() =>
        nodes.Where(node => node.Branch != Literal.None).Select(node => node.Branch).Distinct();

    /// <summary>How the guide splits a cube of its tree; or with no branch, the user's cube that it lies in.</summary>
    public (Literal Branch, float Share, int Given) Follow(ReadOnlySpan<Literal> cube)
    {
        int at = 0;
        for (int depth = 0; depth < cube.Length && nodes[at].Branch != Literal.None; depth++)
            at = cube[depth] == nodes[at].Branch ? at + 1 : nodes[at].Second;

        GuideNode node = nodes[at];
        return node.Branch == Literal.None
            ? (Literal.None, 0, node.Given)
            : (node.Branch, (nodes[at + 1].Cubes + Uncovered) / (node.Cubes + (2 * Uncovered)), 0);
    }
}
