using System.Runtime.CompilerServices;

namespace SatCluster.Solver.Proofs.Checking.Drat;

/// <summary>The true literals in the order of their assignment, each with the clause that forced it.</summary>
internal sealed class DratTrail
{
    /// <summary>The reason of a literal that is only supposed for a check.</summary>
    public const int Supposed = 0;

    private sbyte[] _values = [];
    private int[] _reasons = [];
    private bool[] _explained = [];
    private int[] _trail = [];

    /// <summary>By literal: positive if true, negative if false, else 0.</summary>
    public sbyte[] Values => _values;

    public int Depth { get; private set; }

    public int this[int position] => _trail[position];

    public void Cover(int codeCount)
    {
        Array.Resize(ref _values, codeCount);
        Array.Resize(ref _reasons, codeCount / 2);
        Array.Resize(ref _explained, codeCount / 2);
        Array.Resize(ref _trail, codeCount / 2);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Assign(int literal, int reason)
    {
        _values[literal] = 1;
        _values[literal ^ 1] = -1;
        _reasons[literal >> 1] = reason;
        _trail[Depth++] = literal;
    }

    public bool IsForcedBy(int literal, int clause) => _values[literal] > 0 && _reasons[literal >> 1] == clause;

    /// <summary>The variable's reason the first time that it is asked for since the assignment, then 0.</summary>
    public int TakeReason(int literal)
    {
        if (_explained[literal >> 1])
            return Supposed;
        _explained[literal >> 1] = true;
        return _reasons[literal >> 1];
    }

    public void Undo(int depth)
    {
        foreach (int literal in _trail.AsSpan(depth, Depth - depth))
        {
            _values[literal] = _values[literal ^ 1] = 0;
            _explained[literal >> 1] = false;
        }

        Depth = depth;
    }
}
