using SatCluster.Solver.Enumeration.Backtracking;
using SatCluster.Solver.Formulas.Clauses;

namespace SatCluster.Solver.Enumeration.Counting;

/// <summary>
/// A tree decomposition of the graph that joins the variables of each clause, by the minimum-degree heuristic. Each
/// variable is a node, and assigning a node's bag parts the formula along the node's links.
/// </summary>
internal sealed class EliminationTree
{
    private const int WidestBag = 250;
    private const long MostSteps = 100_000_000;

    private readonly List<int>[] _neighbours;
    private readonly long[] _stamps;
    private long _steps;

    private EliminationTree(int variables)
    {
        _neighbours = [.. Enumerable.Range(0, variables).Select(_ => new List<int>())];
        Links = [.. Enumerable.Range(0, variables).Select(_ => new List<int>())];
        _stamps = new long[variables];
    }

    /// <summary>For each node, its parent and children.</summary>
    public List<int>[] Links { get; }

    /// <summary>Null if the graph is too wide or too large for a decomposition to pay.</summary>
    public static EliminationTree? Of(ClauseIndex index, CancellationToken cancellation)
    {
        if (index.VariableCount > 1 << 20)
            return null;

        var tree = new EliminationTree(index.VariableCount);
        return tree.TryJoin(index, cancellation) && tree.TryEliminate(cancellation) ? tree : null;
    }

    /// <summary>The node's bag, but for its own variable: the neighbours that it had when it was eliminated.</summary>
    public List<int> BagOf(int node) => _neighbours[node];

    private bool TryJoin(ClauseIndex index, CancellationToken cancellation)
    {
        for (int variable = 0; variable < _neighbours.Length; variable++)
        {
            cancellation.ThrowIfCancellationRequested();
            long stamp = _stamps[variable] = ++_steps;
            foreach (Literal literal in (ReadOnlySpan<Literal>)[new(2 * variable), new((2 * variable) + 1)])
            {
                foreach ((_, Literal other) in index.Binary[literal])
                    Join(variable, other.Variable.Index, stamp);
                foreach ((int clause, _) in index.Long[literal])
                {
                    if (index.Long.Clauses[clause].Length > WidestBag || _steps > MostSteps / 4)
                        return false;
                    foreach (Literal other in index.Long.Clauses[clause])
                        Join(variable, other.Variable.Index, stamp);
                }
            }
        }

        return true;
    }

    private bool TryEliminate(CancellationToken cancellation)
    {
        // A variable is queued again whenever its degree changes, and stale entries are passed over.
        var queue = new PriorityQueue<int, int>(_neighbours.Select((list, variable) => (variable, list.Count)));
        int[] turns = new int[_neighbours.Length];
        for (int turn = 0; queue.TryDequeue(out int variable, out int degree);)
        {
            cancellation.ThrowIfCancellationRequested();
            if (turns[variable] != 0 || degree != _neighbours[variable].Count)
                continue;
            if (degree > WidestBag || _steps > MostSteps)
                return false;

            turns[variable] = ++turn;
            foreach (int neighbour in _neighbours[variable])
            {
                Inherit(neighbour, variable);
                queue.Enqueue(neighbour, _neighbours[neighbour].Count);
            }
        }

        for (int node = 0; node < turns.Length; node++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (_neighbours[node].Count == 0)
                continue;
            int parent = _neighbours[node].MinBy(neighbour => turns[neighbour]);
            Links[node].Add(parent);
            Links[parent].Add(node);
        }

        return true;
    }

    private void Inherit(int heir, int eliminated)
    {
        _neighbours[heir].Remove(eliminated);
        long stamp = _stamps[heir] = _steps += 1 + _neighbours[heir].Count;
        foreach (int neighbour in _neighbours[heir])
            _stamps[neighbour] = stamp;
        foreach (int neighbour in _neighbours[eliminated])
            Join(heir, neighbour, stamp);
    }

    private void Join(int variable, int neighbour, long stamp)
    {
        _steps++;
        if (_stamps[neighbour] != stamp)
            _neighbours[variable].Add(neighbour);
        _stamps[neighbour] = stamp;
    }
}
