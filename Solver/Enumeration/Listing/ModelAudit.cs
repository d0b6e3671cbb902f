using System.Runtime.InteropServices;
using SatCluster.Solver.Engines;
using SatCluster.Solver.Formulas.Clauses;

namespace SatCluster.Solver.Enumeration.Listing;

/// <summary>
/// Checks a run of models against the clauses as read. After the first, only a clause that has just lost a true
/// literal can be false.
/// </summary>
internal sealed class ModelAudit(Occurrences occurrences)
{
    private const int LongClause = 64;

    // Long clauses that this model has passed. Each may have lost thousands of literals, and is read only once.
    private readonly HashSet<int> _passed = [];
    private bool[]? _previous;

    /// <exception cref="InvalidOperationException">The values are no model.</exception>
    public void Check(bool[] values)
    {
        if (_previous is null)
        {
            Require(occurrences.Clauses.FindFalsified(values) < 0);
            _previous = [.. values];
            return;
        }

        _passed.Clear();
        ReadOnlySpan<byte> now = MemoryMarshal.AsBytes(values.AsSpan());
        ReadOnlySpan<byte> before = MemoryMarshal.AsBytes(_previous.AsSpan());
        for (int at = 0; (at += now[at..].CommonPrefixLength(before[at..])) < values.Length; at++)
        {
            foreach (Occurrence lost in occurrences[new Variable(at).WithValue(_previous[at])])
            {
                if (lost.IsBinary)
                    Require(lost.Other.IsTrueIn(values));
                else if (occurrences.Clauses[lost.Clause].Length < LongClause || _passed.Add(lost.Clause))
                    Require(ClauseSet.IsSatisfied(occurrences.Clauses[lost.Clause], values));
            }

            _previous[at] = values[at];
        }
    }

    private static void Require(bool isSatisfied)
    {
        if (!isSatisfied)
            throw new InvalidOperationException("a model failed its check against the formula");
    }
}
