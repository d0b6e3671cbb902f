using SatCluster.Solver.Formulas.Clauses;

namespace SatCluster.Solver.Engines.Cdcl.Preprocessing;

/// <summary>
/// A formula's clauses in parts of equal size that share few variables. Encoders number related variables together,
/// so a part holds the clauses whose highest variables lie in one range.
/// </summary>
internal sealed class Partition
{
    private const int MostParts = 64;

    private readonly ClauseSet _formula;
    private readonly int[] _highest;
    private readonly byte[] _partOfVariable;

    // For each variable, a bit for each part that names it.
    private readonly ulong[] _users;

    private Partition(ClauseSet formula, int parts, CancellationToken cancellation)
    {
        (_formula, Count) = (formula, parts);
        _highest = new int[formula.Count];
        _partOfVariable = new byte[formula.VariableCount];
        _users = new ulong[formula.VariableCount];
        CutRanges(cancellation);
        for (int index = 0; index < formula.Count; index++)
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (Literal literal in formula[index])
                _users[literal.Variable.Index] |= 1UL << _partOfVariable[_highest[index]];
        }
    }

    public int Count { get; private set; }

    /// <summary>
    /// As many parts as leave at most this share of the variables on their borders. A shuffled formula has just one.
    /// </summary>
    public static Partition Of(ClauseSet formula, int mostParts, double mostOnBorders, CancellationToken cancellation)
    {
        var partition = new Partition(formula, Math.Min(mostParts, MostParts), cancellation);
        int used = formula.VariableCount - partition._users.AsSpan().Count(0UL);
        while (partition._users.Count(IsShared) > mostOnBorders * used)
            partition.JoinNeighbours();
        return partition;
    }

    public ClauseSet ClausesOf(int part, bool keepIds, CancellationToken cancellation)
    {
        var clauses = new ClauseSetBuilder(keepIds, _formula.Count / Count, _formula.LiteralCount / Count);
        for (int index = 0; index < _formula.Count; index++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (_partOfVariable[_highest[index]] == part)
                clauses.Add(_formula[index], _formula.IdOf(index));
        }

        return clauses.Build(_formula.VariableCount);
    }

    /// <summary>The part's variables that another part names too.</summary>
    public List<Literal> BorderOf(int part)
    {
        List<Literal> border = [];
        for (int index = 0; index < _users.Length; index++)
        {
            if (IsShared(_users[index]) && ((_users[index] >> part) & 1) != 0)
                border.Add(new Variable(index).Positive);
        }

        return border;
    }

    private static bool IsShared(ulong users) => (users & (users - 1)) != 0;

    private void CutRanges(CancellationToken cancellation)
    {
        int[] clausesUnder = new int[_formula.VariableCount];
        for (int index = 0; index < _formula.Count; index++)
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (Literal literal in _formula[index])
                _highest[index] = Math.Max(_highest[index], literal.Variable.Index);
            clausesUnder[_highest[index]]++;
        }

        long below = 0;
        for (int variable = 0; variable < clausesUnder.Length; below += clausesUnder[variable++])
            _partOfVariable[variable] = (byte)Math.Min(Count - 1, below * Count / _formula.Count);
    }

    private void JoinNeighbours()
    {
        Count = (Count + 1) / 2;
        foreach (ref byte part in _partOfVariable.AsSpan())
            part /= 2;
        foreach (ref ulong users in _users.AsSpan())
        {
            ulong joined = 0;
            for (; users != 0; users &= users - 1)
                joined |= 1UL << (int)(ulong.TrailingZeroCount(users) / 2);
            users = joined;
        }
    }
}
