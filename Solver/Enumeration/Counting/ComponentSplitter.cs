using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SatCluster.Solver.Engines;
using SatCluster.Solver.Enumeration.Backtracking;
using SatCluster.Solver.Formulas.Clauses;

namespace SatCluster.Solver.Enumeration.Counting;

/// <summary>
/// Takes what is left of a satisfiable formula apart into components, whose counts multiply. A component's key is
/// its variables and its shortened clauses: a clause that has lost no literal follows from the variables.
/// </summary>
internal sealed class ComponentSplitter(
    ClauseIndex index, PathTrail trail, ComponentCache cache, int[] ranks, ProbeCandidates candidates)
{
    // A variable or clause has been seen in this call if it bears the call's stamp.
    private readonly long[] _variableStamps = new long[index.VariableCount];
    private readonly long[] _clauseStamps = new long[index.Long.Clauses.Count];
    private readonly int[] _scores = new int[index.VariableCount];
    private readonly int[] _members = new int[index.VariableCount];
    private readonly List<int> _shortened = [];
    private byte[] _key = [];
    private long _stamp;
    private int _memberCount;

    // In halves, because a binary clause is met from both ends.
    private int _halfClauses;

    /// <summary>
    /// Adds to <paramref name="pending"/> the components of <paramref name="scope"/> that need a search.
    /// </summary>
    /// <returns>The product of the other components' counts.</returns>
    public BigInteger Split(ReadOnlySpan<Variable> scope, List<Component> pending, CancellationToken cancellation)
    {
        _stamp++;
        BigInteger product = BigInteger.One;
        int free = 0;
        foreach (Variable seed in scope)
        {
            if (trail.IsAssigned(seed) || _variableStamps[seed.Index] == _stamp || !index.IsShown[seed.Index])
                continue;

            Span<int> members = Gather(seed, cancellation);
            if (_halfClauses > 2)
            {
                ReadOnlySpan<byte> key = KeyOf(members);
                if (cache.TryGet(key, out BigInteger count))
                    product *= count;
                else
                    pending.Add(new([.. MemoryMarshal.Cast<int, Variable>(members)], [.. key], Choose(members)));
                continue;
            }

            // A lone clause rules out one assignment, or none if a hidden variable can satisfy it.
            int shown = CountShown(members);
            if (_halfClauses == 0 || shown < members.Length)
                free += shown;
            else
                product *= (BigInteger.One << shown) - 1;
        }

        return product << free;
    }

    private Span<int> Gather(Variable seed, CancellationToken cancellation)
    {
        _memberCount = _halfClauses = 0;
        _shortened.Clear();
        Meet(seed.Index, score: 0);
        for (int next = 0; next < _memberCount; next++)
        {
            cancellation.ThrowIfCancellationRequested();
            var variable = new Variable(_members[next]);
            Follow(variable.Positive);
            Follow(variable.Negative);
        }

        return _members.AsSpan(0, _memberCount);
    }

    private void Follow(Literal literal)
    {
        ReadOnlySpan<sbyte> values = trail.Values;
        ReadOnlySpan<Occurrence> binaries = index.Binary[literal], longer = index.Long[literal];
        trail.Ticks += 1 + (binaries.Length >> 1) + longer.Length;
        foreach (Occurrence binary in binaries)
        {
            if (values[binary.Other.Code] == 0)
            {
                _halfClauses++;
                Meet(binary.Other.Variable.Index, score: 2);
            }
        }

        foreach ((int clause, _) in longer)
        {
            if (_clauseStamps[clause] != _stamp)
                Visit(clause, values);
        }
    }

    private void Visit(int clause, ReadOnlySpan<sbyte> values)
    {
        _clauseStamps[clause] = _stamp;
        ReadOnlySpan<Literal> literals = index.Long.Clauses[clause];
        int left = literals.Length;
        foreach (Literal literal in literals)
        {
            if (values[literal.Code] > 0)
                return;
            left += values[literal.Code];
        }

        _halfClauses += 2;
        if (left < literals.Length)
            _shortened.Add(clause);
        foreach (Literal literal in literals)
        {
            if (values[literal.Code] == 0)
                Meet(literal.Variable.Index, score: left == 2 ? 2 : 1);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Meet(int variable, int score)
    {
        if (_variableStamps[variable] != _stamp)
        {
            _variableStamps[variable] = _stamp;
            _scores[variable] = 0;
            _members[_memberCount++] = variable;
        }

        _scores[variable] += score;
    }

    private int CountShown(ReadOnlySpan<int> members)
    {
        int shown = 0;
        foreach (int member in members)
            shown += index.IsShown[member] ? 1 : 0;
        return shown;
    }

    /// <summary>Of the shown variables of the lowest rank, the most often forced and the most often met.</summary>
    private Variable Choose(ReadOnlySpan<int> members)
    {
        (int best, long bestMerit) = (-1, long.MinValue);
        foreach (int member in members)
        {
            long merit = _scores[member] + candidates.ActivityOf(member) - ((long)ranks[member] << 32);
            if (merit > bestMerit && index.IsShown[member])
                (best, bestMerit) = (member, merit);
        }

        return new Variable(best);
    }

    /// <summary>Sorts the members. Both lists are written as positive gaps in base 128, and end in 0.</summary>
    private ReadOnlySpan<byte> KeyOf(Span<int> members)
    {
        int most = (5 * (members.Length + _shortened.Count)) + 2;
        if (_key.Length < most)
            _key = new byte[2 * most];
        return _key.AsSpan(0, Append(CollectionsMarshal.AsSpan(_shortened), Append(members, 0)));
    }

    private int Append(Span<int> numbers, int length)
    {
        numbers.Sort();
        trail.Ticks += 2L * numbers.Length;
        int previous = -1;
        foreach (int number in numbers)
        {
            int gap = number - previous;
            for (; gap >= 0x80; gap >>= 7)
                _key[length++] = (byte)(gap | 0x80);
            _key[length++] = (byte)gap;
            previous = number;
        }

        _key[length] = 0;
        return length + 1;
    }
}
