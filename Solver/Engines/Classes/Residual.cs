using SatCluster.Solver.Formulas.Clauses;

namespace SatCluster.Solver.Engines.Classes;

/// <summary>
/// A view of what assumptions leave of a formula: no satisfied clause, no tautology, no false or repeated literal.
/// </summary>
internal sealed class Residual(ClauseSet clauses, TickMeter meter)
{
    /// <summary>Up to this length, comparing all pairs is cheaper than a random access for each literal.</summary>
    private const int ShortClause = 8;

    private bool[]? _isAssumed;
    private bool[]? _isSeen;
    private Literal[] _rest = new Literal[ShortClause];

    public ClauseSet Original => clauses;

    public bool HasAssumptions => _isAssumed is not null;

    public bool IsAssumed(Literal literal) => _isAssumed is not null && _isAssumed[literal.Code];

    /// <summary>False if the opposite is assumed already.</summary>
    public bool TryAssume(Literal literal)
    {
        _isAssumed ??= new bool[2 * clauses.VariableCount];
        _isAssumed[literal.Code] = true;
        return !IsAssumed(~literal);
    }

    /// <summary>The index of an empty clause, or else of one that the assumptions falsify, or else -1.</summary>
    public int FindFalsified()
    {
        int falsified = -1;
        for (int index = 0; index < clauses.Count; index++)
        {
            meter.Spend(index % 16 == 0 ? 1 : 0);
            ReadOnlySpan<Literal> clause = clauses[index];
            if (clause.IsEmpty)
                return index;
            if (HasAssumptions && falsified < 0 && IsFalsified(clause))
                falsified = index;
        }

        return falsified;
    }

    /// <summary>What is left of a clause, valid until the next call; false if the clause is true anyway.</summary>
    public bool TryGet(int index, out ReadOnlySpan<Literal> rest)
    {
        rest = clauses[index];
        meter.Spend(1 + (rest.Length / ShortClause));
        return (!HasAssumptions && rest.Length <= ShortClause && HasDistinctVariables(rest)) || TryReduce(ref rest);
    }

    /// <summary>What is left of the first clauses. A clause's id there is its index in the original, plus 1.</summary>
    public ClauseSet Take(int count)
    {
        int clean = 0;
        while (clean < count && TryGet(clean, out ReadOnlySpan<Literal> rest) && rest.Length == clauses[clean].Length)
            clean++;
        if (clean == clauses.Count)
            return clauses;

        int expectedLiterals = (int)((long)clauses.LiteralCount * count / clauses.Count);
        var builder = new ClauseSetBuilder(keepIds: true, count, expectedLiterals);
        for (int index = 0; index < count; index++)
        {
            if (TryGet(index, out ReadOnlySpan<Literal> rest))
                builder.Add(rest, index + 1);
        }

        return builder.Build(clauses.VariableCount);
    }

    /// <summary>The index in the original of a clause that <see cref="Take"/> returned.</summary>
    public int OriginalIndex(ClauseSet taken, int index) => taken == clauses ? index : (int)taken.IdOf(index) - 1;

    private static bool HasDistinctVariables(ReadOnlySpan<Literal> clause)
    {
        for (int later = 1; later < clause.Length; later++)
        {
            for (int earlier = 0; earlier < later; earlier++)
            {
                if ((clause[earlier].Code ^ clause[later].Code) <= 1)
                    return false;
            }
        }

        return true;
    }

    private bool IsFalsified(ReadOnlySpan<Literal> clause)
    {
        foreach (Literal literal in clause)
        {
            if (!IsAssumed(~literal))
                return false;
        }

        return true;
    }

    private bool TryReduce(ref ReadOnlySpan<Literal> clause)
    {
        _isSeen ??= new bool[2 * clauses.VariableCount];
        if (_rest.Length < clause.Length)
            _rest = new Literal[Math.Max(clause.Length, Math.Min(2L * _rest.Length, Array.MaxLength))];

        int count = 0;
        bool isTrue = false;
        foreach (Literal literal in clause)
        {
            isTrue |= IsAssumed(literal) || _isSeen[(~literal).Code];
            if (!_isSeen[literal.Code] && !IsAssumed(~literal))
            {
                _isSeen[literal.Code] = true;
                _rest[count++] = literal;
            }
        }

        clause = new ReadOnlySpan<Literal>(_rest, 0, count);
        foreach (Literal literal in clause)
            _isSeen[literal.Code] = false;
        return !isTrue;
    }
}
