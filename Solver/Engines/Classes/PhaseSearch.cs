using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;

namespace SatCluster.Solver.Engines.Classes;

/// <summary>
/// Finds an assignment under which no clause has two false literals. For binary clauses that is a model. For any
/// clauses it is a Horn renaming: negate its true variables, and the false literals are the positive ones.
/// </summary>
/// <remarks>
/// A false literal forces the rest of its clauses true. A choice that propagates without conflict settles every clause
/// in which it falsifies a literal, so it is never taken back (Even, Itai and Shamir; del Val for renaming). The two
/// values of a variable propagate in turns. The loser thus costs about as much as the winner, whose work is never
/// repeated, and the whole is linear.
/// </remarks>
internal sealed class PhaseSearch
{
    private const int LiteralsPerTurn = 16;

    private readonly Occurrences _occurrences;
    private readonly Marks[] _marks;
    private readonly Branch _negative;
    private readonly Branch _positive;

    public PhaseSearch(Occurrences occurrences, TickMeter meter)
    {
        _occurrences = occurrences;
        _marks = HugePages.NewArray<Marks>(2 * occurrences.Clauses.VariableCount);
        _negative = new Branch(occurrences, _marks, Marks.InNegativeBranch, meter);
        _positive = new Branch(occurrences, _marks, Marks.InPositiveBranch, meter);
    }

    /// <summary>Where a literal is true.</summary>
    [Flags]
    private enum Marks : byte
    {
        None = 0,
        Settled = 1,
        InNegativeBranch = 2,
        InPositiveBranch = 4,
    }

    private enum Outcome
    {
        Unfinished,
        Consistent,
        Conflict,
    }

    /// <summary>Fixes a literal before the search. All that it forces must be fixed too.</summary>
    public void Fix(Literal literal) => _marks[literal.Code] = Marks.Settled;

    /// <summary>The assignment; or null, and a variable that can take neither value.</summary>
    public bool[]? Run(out Variable stuck)
    {
        bool[] values = new bool[_occurrences.Clauses.VariableCount];
        for (int index = 0; index < values.Length; index++)
        {
            _occurrences.PrefetchAhead(new Variable(index), _marks);

            // A variable without a positive occurrence is never forced true, and forces nothing when false.
            stuck = new Variable(index);
            bool isOpen = (_marks[stuck.Positive.Code] | _marks[stuck.Negative.Code]) == Marks.None;
            if (isOpen && !_occurrences[stuck.Positive].IsEmpty && !TrySettle(stuck))
                return null;
            values[index] = _marks[stuck.Positive.Code] == Marks.Settled;
        }

        stuck = default;
        return values;
    }

    private bool TrySettle(Variable variable)
    {
        _negative.Start(variable.Negative);
        _positive.Start(variable.Positive);
        (Branch current, Branch other) = (_negative, _positive);
        Outcome outcome;
        while ((outcome = current.Advance(LiteralsPerTurn)) == Outcome.Unfinished)
            (current, other) = (other, current);

        if (outcome == Outcome.Conflict)
        {
            (current, other) = (other, current);
            if (current.Advance(int.MaxValue) == Outcome.Conflict)
                return false;
        }

        other.Finish(Marks.None);
        current.Finish(Marks.Settled);
        return true;
    }

    /// <summary>The consequences of one value, worked out a few at a time.</summary>
    private sealed class Branch(Occurrences occurrences, Marks[] marks, Marks own, TickMeter meter)
    {
        private readonly Literal[] _trail = GC.AllocateUninitializedArray<Literal>(occurrences.Clauses.VariableCount);
        private int _count;
        private int _nextLiteral;
        private int _nextOccurrence;

        /// <summary>The literals that it may still visit. It saves up for a long clause.</summary>
        private long _credit;

        public void Start(Literal choice)
        {
            _credit = _count = _nextLiteral = _nextOccurrence = 0;
            TrySet(choice);
        }

        public Outcome Advance(int credit)
        {
            _credit += credit;
            for (; _nextLiteral < _count; _nextLiteral++, _nextOccurrence = 0)
            {
                Literal falsified = ~_trail[_nextLiteral];
                ReadOnlySpan<Occurrence> list = occurrences[falsified];
                for (; _nextOccurrence < list.Length; _nextOccurrence++)
                {
                    meter.Spend();
                    (int clause, Literal other) = list[_nextOccurrence];
                    ReadOnlySpan<Literal> forced = other == Literal.None ? occurrences.Clauses[clause] : new(in other);
                    if (forced.Length > _credit)
                        return Outcome.Unfinished;

                    _credit -= forced.Length;
                    foreach (Literal literal in forced)
                    {
                        if (literal != falsified && !TrySet(literal))
                            return Outcome.Conflict;
                    }
                }
            }

            return Outcome.Consistent;
        }

        /// <summary>Takes its marks off, and leaves <paramref name="lasting"/> in their place.</summary>
        public void Finish(Marks lasting)
        {
            for (int position = 0; position < _count; position++)
            {
                meter.Spend();
                ref Marks mark = ref marks[_trail[position].Code];
                mark = (mark & ~own) | lasting;
            }
        }

        private bool TrySet(Literal literal)
        {
            Marks visible = own | Marks.Settled;
            if ((marks[(~literal).Code] & visible) != 0)
                return false;

            if ((marks[literal.Code] & visible) == 0)
            {
                marks[literal.Code] |= own;
                _trail[_count++] = literal;
            }

            return true;
        }
    }
}
