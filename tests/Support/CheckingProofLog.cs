using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Proofs;

namespace SatCluster.Support;

/// <summary>A proof log that checks each step as it is added, so a wrong hint fails where it was made.</summary>
internal sealed class CheckingProofLog : IProofLog
{
    private readonly List<Literal[]> _clauses = [[]];
    private readonly Dictionary<Literal, List<long>> _privateOccurrences = [];
    private readonly int _variableCount;

    public CheckingProofLog(ClauseSet formula)
    {
        _variableCount = formula.VariableCount;
        for (int index = 0; index < formula.Count; index++)
            _clauses.Add(formula[index].ToArray());
    }

    public long Clock { get; private set; }

    public long Add(ReadOnlySpan<Literal> clause, ReadOnlySpan<long> hints)
    {
        HashSet<Literal> falsified = [.. clause];
        Require(falsified.Count == clause.Length, "repeats a literal", clause);
        int next = 0;
        if (!Propagate(falsified, hints, ref next, clause))
            CheckCandidates(falsified, hints, next, clause);

        foreach (Literal literal in clause)
        {
            if (literal.Variable.Index >= _variableCount && !_privateOccurrences.TryAdd(literal, [_clauses.Count]))
                _privateOccurrences[literal].Add(_clauses.Count);
        }

        Clock++;
        _clauses.Add(clause.ToArray());
        return _clauses.Count - 1;
    }

    public void Observe(long clock) => Clock = Math.Max(Clock, clock);

    /// <summary>Lets another engine go on with this log, as if with its own: its private variables are fresh.</summary>
    public void ForgetPrivateVariables() => _privateOccurrences.Clear();

    /// <summary>Whether the clause's id really stands for its literals.</summary>
    public bool Proves(ProvenClause clause) =>
        clause.Id > 0 && _clauses[(int)clause.Id].ToHashSet().SetEquals(clause.Literals);

    private void CheckCandidates(
        HashSet<Literal> falsified, ReadOnlySpan<long> hints, int next, ReadOnlySpan<Literal> clause)
    {
        Require(!clause.IsEmpty && clause[0].Variable.Index >= _variableCount, "reaches no conflict", clause);
        Literal pivot = clause[0];
        foreach (long candidate in _privateOccurrences.GetValueOrDefault(~pivot, []))
        {
            Require(next < hints.Length && hints[next++] == -candidate, $"misses RAT candidate {candidate}", clause);
            Literal[] rest = [.. _clauses[(int)candidate].Where(literal => literal != ~pivot)];
            bool holds = rest.Any(literal => falsified.Contains(~literal))
                || Propagate([.. falsified, .. rest], hints, ref next, clause);
            Require(holds, $"fails on RAT candidate {candidate}", clause);
        }
    }

    private bool Propagate(
        HashSet<Literal> falsified, ReadOnlySpan<long> hints, ref int next, ReadOnlySpan<Literal> clause)
    {
        while (next < hints.Length && hints[next] >= 0)
        {
            long hint = hints[next++];
            Require(hint > 0 && hint < _clauses.Count, $"cites the unknown clause {hint}", clause);
            Literal[] open = [.. _clauses[(int)hint].Where(literal => !falsified.Contains(literal))];
            if (open.Length == 0)
            {
                Require(next == hints.Length || hints[next] < 0, "has hints after its conflict", clause);
                return true;
            }

            Require(open.Length == 1 && falsified.Add(~open[0]), $"cites {hint}, which is not unit", clause);
        }

        return false;
    }

    private static void Require(bool condition, string failure, ReadOnlySpan<Literal> clause)
    {
        if (!condition)
            throw new InvalidOperationException($"The step ({string.Join(' ', clause.ToArray())}) {failure}.");
    }
}
