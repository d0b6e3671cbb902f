using System.Runtime.CompilerServices;
using SatCluster.Solver.Memory;

namespace SatCluster.Solver.Engines.Lookahead;

/// <summary>
/// Tree-based lookahead (Heule, Dufour, van Zwieten and van Maaren, 2004) for lanes. It lists the implications of the
/// binary clauses so that a literal's come after all that lead to it. One pass then follows every chain to its end,
/// and follows a literal's implications once for all the looks that imply it.
/// </summary>
internal sealed unsafe class ImplicationOrder
{
    private const int End = -1;

    private readonly NativeList<Pair> _implications;
    private readonly NativeList<Node> _nodes;
    private readonly NativeList<int> _nextEdges;
    private readonly NativeList<int> _ready;

    public ImplicationOrder(NativeHeap heap, int variables)
    {
        (_implications, _nodes, _nextEdges, _ready) = (new(heap), new(heap), new(heap), new(heap));
        _nodes.Reset(2 * variables);
        _ready.Reset((2 * variables) + 1);
    }

    /// <summary>The first literal of each pair implies the second.</summary>
    public ReadOnlySpan<Pair> Implications => _implications.Span;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sort(ResidualFormula formula)
    {
        Link(formula);
        _implications.Resize(_nextEdges.Count);
        Node* nodes = _nodes.Pointer;
        Pair* next = _implications.Pointer;
        int* ready = _ready.Pointer, nextEdges = _nextEdges.Pointer;
        int readyCount = 0, done = 0;
        ReadOnlySpan<int> variables = formula.Variables;
        for (int index = 0; index < 2 * variables.Length; index++)
        {
            ready[readyCount] = variables[index >> 1] | (index & 1);
            readyCount += nodes[ready[readyCount]].Waiting == 0 ? 1 : 0;
        }

        fixed (Pair* pairs = formula.Pairs)
        {
            for (int unvisited = 0; done < 2 * variables.Length; done++)
            {
                // When only cycles and what they imply are left, any of those literals goes next.
                for (; done == readyCount; unvisited++)
                {
                    int code = ready[readyCount] = variables[unvisited >> 1] | (unvisited & 1);
                    readyCount += nodes[code].Waiting > 0 ? 1 : 0;
                    nodes[code].Waiting = 0;
                }

                int source = ready[done];
                for (int edge = nodes[source].FirstEdge; edge != End; edge = nextEdges[edge])
                {
                    int target = ready[readyCount] = ((int*)pairs)[edge];
                    *next++ = new Pair(source, target);
                    readyCount += --nodes[target].Waiting == 0 ? 1 : 0;
                }
            }
        }
    }

    /// <summary>Edge e leads to literal e of the pairs, from the negation of its partner.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Link(ResidualFormula formula)
    {
        Node* nodes = _nodes.Pointer;
        foreach (int code in formula.Variables)
            nodes[code] = nodes[code + 1] = new Node { FirstEdge = End };

        _nextEdges.Resize(2L * formula.Pairs.Length);
        fixed (Pair* pairs = formula.Pairs)
        {
            for (int edge = 0; edge < _nextEdges.Count; edge++)
            {
                Node* source = nodes + (((int*)pairs)[edge ^ 1] ^ 1);
                (_nextEdges[edge], source->FirstEdge) = (source->FirstEdge, edge);
                nodes[((int*)pairs)[edge]].Waiting++;
            }
        }
    }

    private struct Node
    {
        public int FirstEdge;

        /// <summary>The implications that lead here and are not yet listed.</summary>
        public int Waiting;
    }
}
