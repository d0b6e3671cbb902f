using System.Numerics;
using SatCluster.Solver.Formulas.Clauses;

namespace SatCluster.Support.Structured;

/// <summary>A formula being generated, with the encodings and random draws that the families share.</summary>
internal sealed class ClauseDraft(Random random, int variables)
{
    private readonly List<Literal[]> _clauses = [];

    public int Count => _clauses.Count;

    public Literal[] this[int index] => _clauses[index];

    /// <summary>Literals of different variables, with random signs.</summary>
    public static Literal[] Pick(Random random, int variables, int count)
    {
        var picked = new List<Literal>(count);
        while (picked.Count < Math.Min(count, variables))
        {
            var literal = new Literal(random.Next(2 * variables));
            if (!picked.Contains(literal) && !picked.Contains(~literal))
                picked.Add(literal);
        }

        return [.. picked];
    }

    public Literal[] Pick(int count) => Pick(random, variables, count);

    public bool[] PickAssignment() => [.. Enumerable.Range(0, variables).Select(_ => random.Next(2) == 0)];

    public void Add(params Literal[] clause) => _clauses.Add(clause);

    public void Add(ClauseSet part, int firstVariable)
    {
        for (int index = 0; index < part.Count; index++)
            Add(Array.ConvertAll(part[index].ToArray(), literal => new Literal(literal.Code + (2 * firstVariable))));
    }

    /// <summary>An odd or an even number of the literals is true.</summary>
    public void AddXor(IReadOnlyList<Literal> literals, bool odd)
    {
        for (uint forbidden = 0; forbidden < 1u << literals.Count; forbidden++)
        {
            if (int.IsOddInteger(BitOperations.PopCount(forbidden)) != odd)
                Add([.. literals.Select((literal, place) => ((forbidden >> place) & 1) == 1 ? ~literal : literal)]);
        }
    }

    public void AddAtMostOne(IReadOnlyList<Literal> literals)
    {
        for (int first = 0; first < literals.Count; first++)
        {
            for (int second = 0; second < first; second++)
                Add(~literals[first], ~literals[second]);
        }
    }

    public ClauseSet Build() => RandomClauses.ToClauseSet(variables, _clauses);
}
