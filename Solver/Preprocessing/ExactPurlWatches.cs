using SatCluster.Solver.Classes;
using SatCluster.Solver.Formulas;

namespace SatCluster.Solver.Preprocessing;

/// <summary>
/// Unit propagation with two watched literals, over clauses that can shrink and grow back. A clause's first two
/// literals are watched, and those it has lost lie just past its end. A blocker is always a literal that it still has.
/// </summary>
internal sealed class ExactPurlWatches
{
    private readonly PartialAssignment _assignment;
    private readonly CancellationToken _cancellation;
    private readonly Literal[] _literals;
    private readonly Extent[] _clauses;

    /// <summary>Each literal's part of <see cref="_watches"/>, with room for every clause that holds it.</summary>
    private readonly Extent[] _lists;
    private readonly Watch[] _watches;
    private readonly bool[] _isKept;

    public ExactPurlWatches(ClauseSet clauses, PartialAssignment assignment, CancellationToken cancellation)
    {
        _assignment = assignment;
        _cancellation = cancellation;
        _literals = new Literal[clauses.LiteralCount];
        _clauses = new Extent[clauses.Count];
        _lists = new Extent[(2 * clauses.VariableCount) + 1];
        _watches = new Watch[clauses.LiteralCount];
        _isKept = new bool[2 * clauses.VariableCount];
        for (int clause = 0, start = 0; clause < clauses.Count; start += clauses[clause++].Length)
        {
            cancellation.ThrowIfCancellationRequested();
            _clauses[clause] = new Extent { Start = start, Length = clauses[clause].Length };
            clauses[clause].CopyTo(LiteralsOf(clause));
            foreach (Literal literal in clauses[clause])
                _lists[literal.Code + 1].Start++;
        }

        for (int code = 1; code < _lists.Length; code++)
            _lists[code].Start += _lists[code - 1].Start;
        for (int clause = 0; clause < clauses.Count; clause++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (LengthOf(clause) >= 2)
                Attach(clause);
        }
    }

    public int LengthOf(int clause) => _clauses[clause].Length;

    /// <summary>Cuts a clause down to two or more of its literals, all unassigned.</summary>
    public void Shorten(int clause, ReadOnlySpan<Literal> kept)
    {
        Span<Literal> literals = LiteralsOf(clause);
        Detach(literals[0], clause);
        Detach(literals[1], clause);
        foreach (Literal literal in kept)
            _isKept[literal.Code] = true;
        for (int at = 0, front = 0; at < literals.Length; at++)
        {
            if (!_isKept[literals[at].Code])
                continue;

            _isKept[literals[at].Code] = false;
            (literals[front], literals[at]) = (literals[at], literals[front]);
            front++;
        }

        _clauses[clause].Length = kept.Length;
        Attach(clause);
    }

    /// <summary>
    /// Undoes <see cref="Shorten"/>. The watches stay: they were not false then, nor at any earlier point.
    /// </summary>
    public void Lengthen(int clause, int length) => _clauses[clause].Length = length;

    /// <summary>Propagates the assignment from a position on; false on a conflict.</summary>
    public bool Propagate(int next)
    {
        for (; next < _assignment.Count; next++)
        {
            _cancellation.ThrowIfCancellationRequested();
            if (!Visit(~_assignment[next]))
                return false;
        }

        return true;
    }

    private bool Visit(Literal falsified)
    {
        ref Extent list = ref _lists[falsified.Code];
        for (int at = list.Start + list.Length - 1; at >= list.Start; at--)
        {
            Watch watch = _watches[at];
            if (_assignment.IsTrue(watch.Blocker))
                continue;

            Span<Literal> literals = LiteralsOf(watch.Clause);
            var other = new Literal(literals[0].Code ^ literals[1].Code ^ falsified.Code);
            if (_assignment.IsTrue(other))
                continue;

            int open = 2;
            while (open < literals.Length && _assignment.IsFalse(literals[open]))
                open++;
            if (open < literals.Length)
            {
                (literals[0], literals[1], literals[open]) = (other, literals[open], falsified);
                Add(literals[1], new Watch(watch.Clause, other));
                _watches[at] = _watches[list.Start + --list.Length];
            }
            else if (!_assignment.TrySet(other))
            {
                return false;
            }
        }

        return true;
    }

    private Span<Literal> LiteralsOf(int clause) => new(_literals, _clauses[clause].Start, _clauses[clause].Length);

    private void Attach(int clause)
    {
        Span<Literal> literals = LiteralsOf(clause);
        Add(literals[0], new Watch(clause, literals[1]));
        Add(literals[1], new Watch(clause, literals[0]));
    }

    private void Add(Literal literal, Watch watch)
    {
        ref Extent list = ref _lists[literal.Code];
        _watches[list.Start + list.Length++] = watch;
    }

    private void Detach(Literal literal, int clause)
    {
        ref Extent list = ref _lists[literal.Code];
        int at = list.Start;
        while (_watches[at].Clause != clause)
            at++;
        _watches[at] = _watches[list.Start + --list.Length];
    }

    private readonly record struct Watch(int Clause, Literal Blocker);

    private struct Extent
    {
        public int Start;
        public int Length;
    }
}
