using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Proofs;

namespace SatCluster.Solver.Parallelism.Cubes;

/// <summary>
/// The cubes of one job. Every split keeps both halves, so the open leaves cover every model, and only a clause that
/// the formula implies closes a node. Closed subtrees are dropped, so memory follows the open cubes.
/// </summary>
internal sealed class CubeTree
{
    private readonly HashSet<Literal> _assumed;
    private readonly IProofLog? _log;
    private readonly HashSet<Literal> _failed = [];
    private readonly Stack<(CubeNode Node, int Matched, UInt128 Missing)> _toVisit = new();
    private readonly Stack<CubeNode> _toDrop = new();
    private readonly Stack<CubeNode> _toResolve = new();

    /// <param name="assumptions">The user's assumptions, which come before every cube.</param>
    /// <param name="log">Takes the steps that resolve two closed halves into their parent's refutation.</param>
    public CubeTree(Literal[] assumptions, IProofLog? log) =>
        (_assumed, _log, Sketch) = ([.. assumptions], log, new CubeSketch(Root));

    public CubeNode Root { get; } = new(null, Literal.None, 1);

    public CubeSketch Sketch { get; }

    public Action<CubeNode>? LeafClosed { get; init; }

    public long OpenLeaves { get; private set; } = 1;

    /// <summary>The sum of the closed cubes' shares.</summary>
    public double ClosedShare { get; private set; }

    public (CubeNode First, CubeNode Second) Split(CubeNode leaf, Literal branch, float share = 0.5f)
    {
        if (leaf.IsClosed || leaf.Children is not null)
            throw new InvalidOperationException("Only an open leaf can be split.");
        if (Names(leaf, branch.Variable))
            throw new InvalidOperationException($"The cube already has a value for {branch}.");

        OpenLeaves++;
        leaf.Children = (new CubeNode(leaf, branch, share), new CubeNode(leaf, ~branch, 1 - share));
        leaf.NoteChangeBelow();
        Sketch.NoteSplit(leaf, leaf.Children.Value.First, leaf.Children.Value.Second);
        return leaf.Children.Value;
    }

    /// <summary>
    /// Closes every cube that makes the clause false, and every cube whose halves are then both closed.
    /// </summary>
    public void Refute(ProvenClause clause)
    {
        _log?.ForgetUnheld();
        _log?.Admit(clause.Literals, clause.Id);
        CloseCubesThatFalsify(clause);
        while (_toResolve.TryPop(out CubeNode? parent))
        {
            if (parent.Children is ({ Refutation: { } first } half, { Refutation: { } second }))
                CloseCubesThatFalsify(Resolution.Of(first, second, half.Decision.Variable, _log));
        }
    }

    private bool Names(CubeNode cube, Variable variable)
    {
        for (CubeNode node = cube; node.Parent is not null; node = node.Parent)
        {
            if (node.Decision.Variable == variable)
                return true;
        }

        return _assumed.Contains(variable.Positive) || _assumed.Contains(variable.Negative);
    }

    /// <summary>
    /// Closes only the topmost such cubes, so a node's refutation always holds its negated decision, and the
    /// refutations of two halves always resolve.
    /// </summary>
    private void CloseCubesThatFalsify(ProvenClause clause)
    {
        _failed.Clear();
        UInt128 all = 0;
        foreach (Literal literal in clause.Literals)
        {
            if (!_assumed.Contains(~literal) && _failed.Add(~literal))
                all |= CubeNode.BitOf(~literal);
        }

        _toVisit.Push((Root, 0, all));
        while (_toVisit.TryPop(out (CubeNode Node, int Matched, UInt128 Missing) visit))
        {
            CubeNode node = visit.Node;
            if (node.IsClosed || _failed.Contains(~node.Decision))
                continue;

            (int matched, UInt128 missing) = _failed.Contains(node.Decision)
                ? (visit.Matched + 1, visit.Missing & ~CubeNode.BitOf(node.Decision))
                : (visit.Matched, visit.Missing);
            if (matched == _failed.Count)
            {
                Close(node, clause);
            }
            else if ((missing & ~node.Below) == 0 && node.Children is var (first, second))
            {
                _toVisit.Push((first, matched, missing));
                _toVisit.Push((second, matched, missing));
            }
        }
    }

    private void Close(CubeNode top, ProvenClause clause)
    {
        _toDrop.Push(top);
        while (_toDrop.TryPop(out CubeNode? node))
        {
            if (node.IsClosed)
                continue;

            if (node.Children is var (first, second))
            {
                _toDrop.Push(first);
                _toDrop.Push(second);
            }
            else
            {
                OpenLeaves--;
                ClosedShare = Math.Min(1, ClosedShare + node.Share);
                node.Part.ClosedShare += node.Share;
                LeafClosed?.Invoke(node);
            }

            node.Refutation = clause;
            node.Children = null;
        }

        top.Parent?.NoteChangeBelow();
        if (top.Parent is not null)
            _toResolve.Push(top.Parent);
    }
}
