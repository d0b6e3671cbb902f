using System.Runtime.InteropServices;
using SatCluster.Solver.Formulas.Clauses;

namespace SatCluster.Solver.Proofs.Checking.Shared;

/// <summary>Turns one clause at a time into a set of literal codes, in the order of first occurrence.</summary>
internal sealed class DistinctLiterals(ProofGoal goal)
{
    private NumberList<int> _codes = new();
    private bool[] _present = [];

    public bool Contains(int code) => _present[code];

    /// <summary>The set, which lasts until the next call.</summary>
    public ReadOnlySpan<int> Of(ReadOnlySpan<Literal> clause) => Of(MemoryMarshal.Cast<Literal, int>(clause));

    /// <summary>The set, which lasts until the next call.</summary>
    public ReadOnlySpan<int> Of(ReadOnlySpan<int> codes)
    {
        foreach (int code in _codes.Span)
            _present[code] = false;
        _codes.Count = 0;
        if (_present.Length < goal.CodeCount)
            _present = new bool[Math.Max(goal.CodeCount, _present.Length * 3L / 2)];

        foreach (int code in codes)
        {
            if (!_present[code])
                _codes.Add(code);
            _present[code] = true;
        }

        return _codes.Span;
    }
}
