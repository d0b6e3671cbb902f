using SatCluster.Solver.Formulas;
using SatCluster.Solver.Memory;

namespace SatCluster.Solver.Classes;

/// <summary>A clause that holds some literal.</summary>
/// <param name="Clause">The clause's index.</param>
/// <param name="Other">Its other literal if it has exactly two, which saves a visit to it; otherwise none.</param>
internal readonly record struct Occurrence(int Clause, Literal Other)
{
    public bool IsBinary => Other.Code >= 0;
}

/// <summary>For each literal, the clauses that hold it, in one flat array.</summary>
internal sealed class Occurrences
{
    private readonly int[] _starts;
    private readonly Occurrence[] _entries;

    public Occurrences(ClauseSet clauses, Effort effort)
    {
        Clauses = clauses;
        int[] starts = _starts = HugePages.NewArray<int>((2 * clauses.VariableCount) + 1);
        for (int index = 0; index < clauses.Count; index++)
        {
            effort.Spend();
            foreach (Literal literal in clauses[index])
                starts[literal.Code]++;
        }

        // Each list is filled from its end, which leaves its start behind.
        for (int code = 1; code < starts.Length; code++)
            starts[code] += starts[code - 1];

        Occurrence[] entries = _entries = HugePages.NewArray<Occurrence>(clauses.LiteralCount);
        for (int index = clauses.Count - 1; index >= 0; index--)
        {
            ReadOnlySpan<Literal> clause = clauses[index];
            effort.Spend(clause.Length);
            for (int at = 0; at < clause.Length; at++)
            {
                Literal other = clause.Length == 2 ? clause[1 - at] : Literal.None;
                entries[--starts[clause[at].Code]] = new Occurrence(index, other);
            }
        }
    }

    public ClauseSet Clauses { get; }

    public ReadOnlySpan<Occurrence> this[Literal literal] =>
        new(_entries, _starts[literal.Code], _starts[literal.Code + 1] - _starts[literal.Code]);
}
