using System.Runtime.InteropServices;
using SatCluster.Solver.Engines;
using SatCluster.Solver.Enumeration.Regions;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;

namespace SatCluster.Solver.Enumeration.Backtracking;

/// <summary>A problem's clauses by length and by literal, without tautologies or repeated literals.</summary>
internal sealed class ClauseIndex
{
    public ClauseIndex(EnumerationProblem problem, MemoryBudget memory, CancellationToken cancellation)
    {
        Problem = problem;
        memory.Take((24L * problem.Clauses.LiteralCount) + (32L * VariableCount));
        IsShown = new bool[VariableCount];
        foreach (Variable variable in problem.Shown)
            IsShown[variable.Index] = true;

        var effort = new TickMeter(cancellation);
        ClauseSetBuilder binary = new(), longer = new();
        int[] seenIn = new int[2 * VariableCount];
        var distinct = new List<Literal>();
        for (int index = 0; index < problem.Clauses.Count; index++)
        {
            effort.Spend();
            if (!TryCollect(problem.Clauses[index], index + 1, seenIn, distinct))
                continue;

            HasEmptyClause |= distinct.Count == 0;
            if (distinct.Count == 1)
                Units.Add(distinct[0]);
            else if (distinct.Count > 1)
                (distinct.Count == 2 ? binary : longer).Add(CollectionsMarshal.AsSpan(distinct));
        }

        Binary = new Occurrences(binary.Build(VariableCount), effort);
        Long = new Occurrences(longer.Build(VariableCount), effort);
    }

    public EnumerationProblem Problem { get; }

    public int VariableCount => Problem.Clauses.VariableCount;

    public bool[] IsShown { get; }

    public bool HasEmptyClause { get; }

    public List<Literal> Units { get; } = [];

    public Occurrences Binary { get; }

    /// <summary>The clauses of three or more literals.</summary>
    public Occurrences Long { get; }

    public int OccurrencesOf(Variable variable) => Binary[variable.Positive].Length + Binary[variable.Negative].Length
        + Long[variable.Positive].Length + Long[variable.Negative].Length;

    /// <summary>False for a tautology.</summary>
    private static bool TryCollect(ReadOnlySpan<Literal> clause, int stamp, int[] seenIn, List<Literal> distinct)
    {
        distinct.Clear();
        foreach (Literal literal in clause)
        {
            if (seenIn[(~literal).Code] == stamp)
                return false;
            if (seenIn[literal.Code] != stamp)
                distinct.Add(literal);
            seenIn[literal.Code] = stamp;
        }

        return true;
    }
}
