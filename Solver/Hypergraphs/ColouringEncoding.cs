using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;

namespace SatCluster.Solver.Hypergraphs;

/// <summary>
/// A colouring problem as CNF. With two colours, variable v + 1 says that vertex v has the first. With k, variable
/// v k + c + 1 says that it may take colour c. Helper variables follow those.
/// </summary>
internal sealed class ColouringEncoding
{
    private readonly Bihypergraph _graph;
    private readonly int _colours;
    private readonly FormulaBuilder _builder;
    private readonly CancellationToken _cancellation;

    /// <exception cref="ArgumentException">The formula would be too large.</exception>
    public ColouringEncoding(ColouringProblem problem, CancellationToken cancellation)
    {
        (_graph, _cancellation) = (problem.Graph, cancellation);
        var order = new VertexOrder(_graph, cancellation);
        _colours = problem.Colours <= 2 ? problem.Colours : Math.Clamp(order.EnoughColours, 2, problem.Colours);
        if (_colours * (_graph.VertexCount + _graph.E.Sum(edge => edge.Length + 1L)) > ReadOptions.VariableCeiling)
            throw new ArgumentException($"the encoding of this input with {_colours} colours is too large");

        _builder = new FormulaBuilder(_graph.VertexCount * (_colours == 2 ? 1 : _colours));
        for (int vertex = 0; vertex < _graph.VertexCount && _colours != 2; vertex++)
            Add([.. Enumerable.Range(0, _colours).Select(colour => Has(vertex, colour))]);

        if (problem.HasDefect)
            AllowOneNeighbourAlike();
        else
            ForbidMonochromeSets();
        if (_graph.IsPlain)
            BreakSymmetry(order.Leaders(_colours, cliqueFirst: _colours > 2 && !problem.HasDefect, cancellation));
        Formula = _builder.Build();
    }

    public Formula Formula { get; }

    public int[] Decode(Model model)
    {
        int[] colouring = new int[_graph.VertexCount];
        for (int vertex = 0; vertex < colouring.Length; vertex++)
        {
            while (colouring[vertex] < _colours - 1 && !model[Has(vertex, colouring[vertex])])
                colouring[vertex]++;
        }

        return colouring;
    }

    private int Has(int vertex, int colour) =>
        _colours != 2 ? (vertex * _colours) + colour + 1 : colour == 0 ? vertex + 1 : -vertex - 1;

    private void Add(params ReadOnlySpan<int> clause)
    {
        _cancellation.ThrowIfCancellationRequested();
        _builder.AddClause(clause);
    }

    private void ForbidMonochromeSets()
    {
        for (int colour = 0; colour < _colours; colour++)
        {
            foreach (int[] set in colour == 0 ? _graph.E : _graph.F)
                Add(Array.ConvertAll(set, vertex => -Has(vertex, colour)));
        }
    }

    /// <summary>
    /// A variable for each edge says that its ends are alike, and a running disjunction at each vertex allows one such
    /// edge. That is linear in the graph, where a clause for each pair of neighbours would be quadratic.
    /// </summary>
    private void AllowOneNeighbourAlike()
    {
        int[] anySoFar = new int[_graph.VertexCount];
        foreach (int[] edge in _graph.E)
        {
            int alike = _builder.NewVariable();
            for (int colour = 0; colour < _colours; colour++)
                Add(-Has(edge[0], colour), -Has(edge[1], colour), alike);
            foreach (int vertex in edge)
            {
                int before = anySoFar[vertex];
                anySoFar[vertex] = before == 0 ? alike : _builder.NewVariable();
                if (before == 0)
                    continue;

                Add(-before, -alike);
                Add(-before, anySoFar[vertex]);
                Add(-alike, anySoFar[vertex]);
            }
        }
    }

    /// <summary>
    /// Colours can be renamed in order of first use, so the leader at place i needs none beyond i. That fixes the
    /// colours of a clique, and propagation refutes one that is too large.
    /// </summary>
    private void BreakSymmetry(int[] leaders)
    {
        for (int place = 0; place < leaders.Length; place++)
        {
            for (int colour = place + 1; colour < _colours; colour++)
                Add(-Has(leaders[place], colour));
        }
    }
}
