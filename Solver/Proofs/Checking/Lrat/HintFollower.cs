namespace SatCluster.Solver.Proofs.Checking.Lrat;

internal enum HintResult
{
    /// <summary>Every hint was unit.</summary>
    NoConflict,
    Conflict,

    /// <summary>A hint has two literals that are not false.</summary>
    NotUnit,

    /// <summary>A hint names no live clause.</summary>
    NotLive,
}

/// <summary>The literals that are false while one step is checked, and propagation along its hints.</summary>
internal sealed class HintFollower
{
    // 0 for a false literal and all ones otherwise, so that a clause is scanned without a branch.
    private sbyte[] _open = [];
    private int[] _trail = [];

    /// <summary>The number of false literals.</summary>
    public int Depth { get; private set; }

    /// <summary>Makes room for literal codes. Nothing may be false.</summary>
    public void Cover(int codeCount)
    {
        if (codeCount <= _open.Length)
            return;
        _open = new sbyte[Math.Max(codeCount, _open.Length * 3L / 2)];
        _trail = new int[_open.Length];
        Array.Fill(_open, (sbyte)-1);
    }

    /// <summary>Makes the literals false, bar one. True if that is a conflict, because one of them is true.</summary>
    public bool Falsify(ReadOnlySpan<int> literals, int except = -1)
    {
        foreach (int literal in literals)
        {
            if (literal == except || _open[literal] == 0)
                continue;
            if (_open[literal ^ 1] == 0)
                return true;
            _open[literal] = 0;
            _trail[Depth++] = literal;
        }

        return false;
    }

    /// <summary>Propagates positive hints in turn; <paramref name="stop"/> is the index at which that ended.</summary>
    public HintResult Follow<TClauses>(TClauses clauses, ReadOnlySpan<long> hints, out int stop)
        where TClauses : struct, ICitable
    {
        sbyte[] open = _open;
        int[] trail = _trail;
        int depth = Depth;
        HintResult result = HintResult.NoConflict;
        int index = 0;
        for (; index < hints.Length && hints[index] > 0; index++)
        {
            if (!clauses.TryCite(hints[index], out ReadOnlySpan<int> literals))
            {
                result = HintResult.NotLive;
                break;
            }

            int openCount = 0;
            int unit = 0;
            foreach (int literal in literals)
            {
                int mask = open[literal];
                openCount -= mask;
                unit |= literal & mask;
            }

            if (openCount != 1)
            {
                result = openCount == 0 ? HintResult.Conflict : HintResult.NotUnit;
                break;
            }

            if (open[unit ^ 1] != 0)
            {
                open[unit ^ 1] = 0;
                trail[depth++] = unit ^ 1;
            }
        }

        Depth = depth;
        stop = index;
        return result;
    }

    public void Undo(int depth)
    {
        sbyte[] open = _open;
        foreach (int literal in _trail.AsSpan(depth, Depth - depth))
            open[literal] = -1;
        Depth = depth;
    }
}
