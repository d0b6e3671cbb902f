using SatCluster.Solver.Enumeration.Backtracking;

namespace SatCluster.Solver.Enumeration.Counting;

/// <summary>
/// Orders the variables outwards from the middle of a tree decomposition, so that a narrow formula falls apart early
/// and its components recur. Lower ranks are split first.
/// </summary>
internal sealed class BranchRanks
{
    // A part of the formula counts as narrow if it has this many variables for each one in its widest bag.
    private const int VariablesPerWidth = 7;

    private readonly EliminationTree _tree;
    private readonly int[] _ranks;
    private readonly bool[] _isDone;
    private readonly int[] _sizes;

    private BranchRanks(EliminationTree tree)
    {
        _tree = tree;
        _ranks = new int[tree.Links.Length];
        _isDone = new bool[_ranks.Length];
        _sizes = new int[_ranks.Length];
    }

    /// <summary>A rank for each variable. They are equal where the formula is not narrow.</summary>
    public static int[] Of(ClauseIndex index, CancellationToken cancellation)
    {
        if (EliminationTree.Of(index, cancellation) is not { } tree)
            return new int[index.VariableCount];

        var ranks = new BranchRanks(tree);
        for (int node = 0; node < index.VariableCount; node++)
        {
            if (!ranks._isDone[node])
                ranks.RankTree(node, cancellation);
        }

        return ranks._ranks;
    }

    private void RankTree(int start, CancellationToken cancellation)
    {
        List<Visit> whole = Walk(start, cancellation);
        int width = whole.Max(visit => _tree.BagOf(visit.Node).Count);
        if (whole.Count < VariablesPerWidth * width)
        {
            whole.ForEach(visit => _isDone[visit.Node] = true);
            return;
        }

        // Halving a piece again spares a sweep that is quadratic in its length, but squares the ways to border it.
        long longestSweep = 16L << Math.Min(width, 32);
        var pieces = new Queue<(int Node, int Rank)>([(start, 1)]);
        while (pieces.TryDequeue(out var piece))
        {
            List<Visit> nodes = Walk(piece.Node, cancellation);
            int middle = CentroidOf(nodes);
            if (nodes.Count <= longestSweep)
            {
                Walk(middle, cancellation).ForEach(visit => Rank(visit.Node, piece.Rank + visit.Depth));
                continue;
            }

            Rank(middle, piece.Rank);
            foreach (int next in _tree.Links[middle].Where(node => !_isDone[node]))
                pieces.Enqueue((next, piece.Rank + 1));
        }
    }

    /// <summary>The nodes that can be reached without passing a ranked one, breadth first.</summary>
    private List<Visit> Walk(int start, CancellationToken cancellation)
    {
        List<Visit> visits = [new Visit(start, -1, 0)];
        for (int at = 0; at < visits.Count; at++)
        {
            cancellation.ThrowIfCancellationRequested();
            (int node, int from, int depth) = visits[at];
            _sizes[node] = 1;
            foreach (int next in _tree.Links[node])
            {
                if (next != from && !_isDone[next])
                    visits.Add(new Visit(next, node, depth + 1));
            }
        }

        return visits;
    }

    /// <summary>The deepest node with more than half of the piece in its subtree.</summary>
    private int CentroidOf(List<Visit> piece)
    {
        int at = piece.Count - 1;
        for (; 2 * _sizes[piece[at].Node] <= piece.Count; at--)
            _sizes[piece[at].From] += _sizes[piece[at].Node];
        return piece[at].Node;
    }

    private void Rank(int node, int rank)
    {
        _isDone[node] = true;
        foreach (int variable in _tree.BagOf(node).Append(node))
        {
            if (_ranks[variable] == 0)
                _ranks[variable] = rank;
        }
    }

    private readonly record struct Visit(int Node, int From, int Depth);
}
