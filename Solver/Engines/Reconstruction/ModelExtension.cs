using System.Runtime.InteropServices;
using SatCluster.Solver.Formulas.Clauses;

namespace SatCluster.Solver.Engines.Reconstruction;

/// <summary>
/// The clauses of removed variables, oldest first, each with the removed variable's literal in front. Going through
/// them backwards and making that literal true where a clause is false turns a model of the rest into one of all.
/// </summary>
internal sealed class ModelExtension
{
    private readonly List<Literal> _literals = [];
    private readonly List<int> _ends = [];
    private readonly List<long> _ids = [];

    public int Count => _ends.Count;

    public ReadOnlySpan<Literal> this[int index] =>
        CollectionsMarshal.AsSpan(_literals)[(index == 0 ? 0 : _ends[index - 1]).._ends[index]];

    public long IdOf(int index) => _ids[index];

    public void Add(ReadOnlySpan<Literal> clause, long id)
    {
        foreach (Literal literal in clause)
            _literals.Add(literal);
        _ends.Add(_literals.Count);
        _ids.Add(id);
    }

    public void Extend(Span<bool> model)
    {
        for (int index = Count - 1; index >= 0; index--)
        {
            ReadOnlySpan<Literal> clause = this[index];
            if (!ClauseSet.IsSatisfied(clause, model))
                model[clause[0].Variable.Index] = !clause[0].IsNegative;
        }
    }

    /// <summary>Visits the clauses oldest first, and forgets each for which <paramref name="take"/> is true.</summary>
    public void TakeOut(Func<ReadOnlySpan<Literal>, long, bool> take)
    {
        Span<Literal> literals = CollectionsMarshal.AsSpan(_literals);
        int kept = 0, keptEnd = 0;
        for (int index = 0, start = 0; index < Count; index++)
        {
            Span<Literal> clause = literals[start.._ends[index]];
            start = _ends[index];
            if (take(clause, _ids[index]))
                continue;

            clause.CopyTo(literals[keptEnd..]);
            keptEnd += clause.Length;
            (_ends[kept], _ids[kept]) = (keptEnd, _ids[index]);
            kept++;
        }

        CollectionsMarshal.SetCount(_literals, keptEnd);
        CollectionsMarshal.SetCount(_ends, kept);
        CollectionsMarshal.SetCount(_ids, kept);
    }
}
