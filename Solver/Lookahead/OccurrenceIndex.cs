using SatCluster.Solver.Formulas;

namespace SatCluster.Solver.Lookahead;

/// <summary>For each literal, the indices of the clauses that hold it.</summary>
internal sealed class OccurrenceIndex
{
    private readonly int[] _starts;
    private readonly int[] _clauses;

    public OccurrenceIndex(ClauseSet clauses, CancellationToken cancellation)
    {
        _starts = new int[(2 * clauses.VariableCount) + 1];
        _clauses = GC.AllocateUninitializedArray<int>(clauses.LiteralCount);
        for (int index = 0; index < clauses.Count; index++)
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (Literal literal in clauses[index])
                _starts[literal.Code]++;
        }

        // Each entry first marks its list's end, and reaches the start as the list fills from the back.
        for (int code = 1; code < _starts.Length; code++)
            _starts[code] += _starts[code - 1];
        for (int index = clauses.Count - 1; index >= 0; index--)
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (Literal literal in clauses[index])
                _clauses[--_starts[literal.Code]] = index;
        }
    }

    public ReadOnlySpan<int> this[Literal literal] =>
        _clauses.AsSpan(_starts[literal.Code], _starts[literal.Code + 1] - _starts[literal.Code]);
}
