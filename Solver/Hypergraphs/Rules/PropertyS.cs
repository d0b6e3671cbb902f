using SatCluster.Solver.Memory;

namespace SatCluster.Solver.Hypergraphs.Rules;

/// <summary>Decides property S by Cowen and Kolany's rules, on the sets themselves.</summary>
/// <param name="graph">The bihypergraph.</param>
/// <param name="memory">Is charged for the cases that wait.</param>
/// <param name="explain">Is told each step, if given.</param>
internal sealed class PropertyS(Bihypergraph graph, MemoryBudget memory, Action<RuleStep>? explain = null)
{
    private readonly Stack<Split> _splits = new();
    private readonly long[] _uses = new long[(int)SetRule.Duality + 1];

    public long UsesOf(SetRule rule) => _uses[(int)rule];

    /// <summary>Returns colour 0 for each vertex of X and 1 for the others, or null if there is no X.</summary>
    public int[]? Decide(CancellationToken cancellation)
    {
        // A failed case leaves its colours behind. A vertex that keeps one is in no set that still matters.
        int[] colouring = new int[graph.VertexCount];
        Array.Fill(colouring, 1);
        RuleStep? step = new(SetRule.Start, 0, [], IntoX: true, new Families(graph.E, graph.F));
        while (step is not null)
        {
            cancellation.ThrowIfCancellationRequested();
            _uses[(int)step.Rule]++;
            explain?.Invoke(step);
            foreach (int vertex in step.Vertices)
                colouring[vertex] = step.IntoX ? 0 : 1;
            if (step.Result is { E: [], F: [] })
                return colouring;

            step = step.Rule == SetRule.Duality || step.Result.HasEmptySet
                ? SecondCase(cancellation)
                : Next(step.Result, step.Depth, cancellation);
        }

        return null;
    }

    private static RuleStep Place(
        SetRule rule, int depth, int[] vertices, bool intoX, Families families, CancellationToken cancellation) =>
        new(rule, depth, vertices, intoX,
            intoX ? families.With(vertices, cancellation) : families.Dual.With(vertices, cancellation).Dual);

    private RuleStep Next(Families families, int depth, CancellationToken cancellation)
    {
        foreach (SetRule rule in (ReadOnlySpan<SetRule>)[SetRule.UnitPrune, SetRule.PureLiteral])
        {
            foreach (bool intoX in (ReadOnlySpan<bool>)[true, false])
            {
                Families side = intoX ? families : families.Dual;
                if ((rule == SetRule.UnitPrune ? side.Units() : side.Pure()) is [_, ..] vertices)
                    return Place(rule, depth, vertices, intoX, families, cancellation);
            }
        }

        Families minimal = families.Minimal(cancellation);
        if (minimal.E.Length + minimal.F.Length < families.E.Length + families.F.Length)
            return new RuleStep(SetRule.Superset, depth, [], IntoX: true, minimal);

        var split = new Split(families, families.Busiest(cancellation), depth + 1);
        memory.Take(split.Bytes);
        _splits.Push(split);
        return Place(SetRule.Splitting, split.Depth, [split.Vertex], intoX: true, families, cancellation);
    }

    private RuleStep? SecondCase(CancellationToken cancellation)
    {
        if (!_splits.TryPop(out Split? split))
            return null;

        memory.Release(split.Bytes);
        SetRule rule = SetComparer.AreSameFamily(split.Before.E, split.Before.F) ? SetRule.Duality : SetRule.Splitting;
        return Place(rule, split.Depth, [split.Vertex], intoX: false, split.Before, cancellation);
    }

    private sealed record Split(Families Before, int Vertex, int Depth)
    {
        /// <summary>A reference for each set, and a share for the sets that shrank and so were copied.</summary>
        public long Bytes => 12L * (Before.E.Length + Before.F.Length);
    }
}
