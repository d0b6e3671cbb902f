using SatCluster.Solver.Engines.Cdcl.State;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;

namespace SatCluster.Solver.Engines.Cdcl.Preprocessing.Elimination;

/// <summary>
/// Finds clauses that define a variable from others. Eliminating it then needs only the resolvents of those clauses
/// with the rest (Eén and Biere, 2005). Equivalences and AND gates of any width are found by shape; any function of
/// a few inputs, such as XOR, if-then-else or majority, by truth tables.
/// </summary>
internal sealed class GateFinder(EngineState state)
{
    private const int MaxInputs = 6;
    private const int MaxSeeds = 6;

    private readonly ClauseArena _arena = state.Arena;
    private readonly LiteralTable<bool> _marks = state.Marks;

    // 1 + the input's place in the truth table, or 0.
    private readonly VariableTable<byte> _columns = new(state.Space);
    private readonly NativeList<Variable> _inputs = new(state.Heap);

    private static ReadOnlySpan<ulong> ColumnTables =>
    [
        0xAAAAAAAAAAAAAAAA, 0xCCCCCCCCCCCCCCCC, 0xF0F0F0F0F0F0F0F0,
        0xFF00FF00FF00FF00, 0xFFFF0000FFFF0000, 0xFFFFFFFF00000000,
    ];

    /// <summary>Moves the gate's clauses to the front of both lists, and says how many they are.</summary>
    public Gate Find(Variable output, Span<Watch> positive, Span<Watch> negative)
    {
        if (FindAnd(output.Positive, positive, negative) is var inputs and > 0)
            return new Gate(1, inputs, ResolvesWithItself: false);
        if (FindAnd(output.Negative, negative, positive) is var negatedInputs and > 0)
            return new Gate(negatedInputs, 1, ResolvesWithItself: false);

        for (int seed = 0; seed < Math.Min(positive.Length, MaxSeeds); seed++)
        {
            Gate gate = FindByTable(output, positive[seed].Clause, positive, negative);
            if (gate.Exists)
                return gate;
        }

        return default;
    }

    /// <summary>Looks for (o ¬a ¬b …) with (¬o a), (¬o b), …, and returns the number of inputs.</summary>
    private int FindAnd(Literal output, Span<Watch> withOutput, Span<Watch> withNegation)
    {
        MarkImplied(withNegation, true);
        int found = 0;
        while (found < withOutput.Length && !HasOnlyMarked(withOutput[found].Clause, output))
            found++;
        MarkImplied(withNegation, false);
        if (found == withOutput.Length)
            return 0;

        (withOutput[0], withOutput[found]) = (withOutput[found], withOutput[0]);
        Span<Literal> literals = _arena[withOutput[0].Clause].Literals;
        _marks.Set(literals, true);
        int inputs = 0;
        foreach (ref Watch entry in withNegation)
        {
            if (!entry.IsBinary || !_marks[~entry.Blocker])
                continue;
            _marks[~entry.Blocker] = false;
            (entry, withNegation[inputs]) = (withNegation[inputs], entry);
            inputs++;
        }

        _marks.Set(literals, false);
        return inputs;
    }

    private void MarkImplied(ReadOnlySpan<Watch> entries, bool value)
    {
        foreach (Watch entry in entries)
        {
            if (entry.IsBinary)
                _marks[~entry.Blocker] = value;
        }
    }

    private bool HasOnlyMarked(ClauseRef clause, Literal except)
    {
        foreach (Literal literal in _arena[clause].Literals)
        {
            if (literal != except && !_marks[literal])
                return false;
        }

        return true;
    }

    /// <summary>
    /// Takes the variables of one clause as inputs, adds those of clauses that overlap them while there is room, and
    /// tests whether the clauses over these inputs force the output in every row.
    /// </summary>
    private Gate FindByTable(Variable output, ClauseRef seed, Span<Watch> positive, Span<Watch> negative)
    {
        if (_arena[seed].Size > MaxInputs + 1)
            return default;

        AddInputs(seed, output, MaxInputs);
        for (int newInputs = 0; newInputs < 3; newInputs++)
        {
            Gate gate = TestInputs(output, positive, negative);
            if (gate.Exists || !WidenInputs(output, positive, negative))
            {
                ClearInputs();
                return gate;
            }
        }

        ClearInputs();
        return default;
    }

    private bool WidenInputs(Variable output, Span<Watch> positive, Span<Watch> negative)
    {
        int room = Math.Min(1, MaxInputs - _inputs.Count);
        foreach (Watch entry in positive)
        {
            if (_arena[entry.Clause].Size > 2 && AddInputs(entry.Clause, output, room))
                return true;
        }

        foreach (Watch entry in negative)
        {
            if (_arena[entry.Clause].Size > 2 && AddInputs(entry.Clause, output, room))
                return true;
        }

        return false;
    }

    /// <summary>Adds the clause's new variables if there are some, but no more than the room allows.</summary>
    private bool AddInputs(ClauseRef clause, Variable output, int room)
    {
        Span<Literal> literals = _arena[clause].Literals;
        int added = 0;
        foreach (Literal literal in literals)
            added += literal.Variable != output && _columns[literal.Variable] == 0 ? 1 : 0;
        if (added == 0 || added > room)
            return false;

        foreach (Literal literal in literals)
        {
            if (literal.Variable != output && _columns[literal.Variable] == 0)
            {
                _inputs.Add(literal.Variable);
                _columns[literal.Variable] = (byte)_inputs.Count;
            }
        }

        return true;
    }

    private void ClearInputs()
    {
        foreach (Variable input in _inputs)
            _columns[input] = 0;
        _inputs.Clear();
    }

    private Gate TestInputs(Variable output, Span<Watch> positive, Span<Watch> negative)
    {
        state.Statistics.Ticks += positive.Length + negative.Length;
        if ((ForcedRows(positive, output, out _) | ForcedRows(negative, output, out _)) != ulong.MaxValue)
            return default;

        ulong forcedTrue = ForcedRows(positive, output, out int positiveCount, gather: true);
        ulong forcedFalse = ForcedRows(negative, output, out int negativeCount, gather: true);
        return new Gate(positiveCount, negativeCount, ResolvesWithItself: (forcedTrue & forcedFalse) != 0);
    }

    /// <summary>The rows in which some clause over the inputs is false but for the output.</summary>
    private ulong ForcedRows(Span<Watch> entries, Variable output, out int used, bool gather = false)
    {
        ulong forced = 0;
        used = 0;
        foreach (ref Watch entry in entries)
        {
            ulong rows = ulong.MaxValue;
            foreach (Literal literal in _arena[entry.Clause].Literals)
            {
                int column = _columns[literal.Variable];
                if (column != 0)
                    rows &= literal.IsNegative ? ColumnTables[column - 1] : ~ColumnTables[column - 1];
                else if (literal.Variable != output)
                    rows = 0;
                if (rows == 0)
                    break;
            }

            if ((rows & ~forced) == 0)
                continue;

            forced |= rows;
            if (gather)
                (entry, entries[used]) = (entries[used], entry);
            used++;
        }

        return forced;
    }
}

/// <summary>How many of a variable's positive and negative clauses define it.</summary>
/// <param name="Positive">The defining clauses with the positive literal.</param>
/// <param name="Negative">Those with the negative literal.</param>
/// <param name="ResolvesWithItself">Whether they also constrain the inputs, so their own resolvents are needed.</param>
internal readonly record struct Gate(int Positive, int Negative, bool ResolvesWithItself)
{
    public bool Exists => Positive + Negative > 0;

    public bool NeedsResolvent(int positiveIndex, int negativeIndex) =>
        positiveIndex < Positive
            ? negativeIndex >= Negative || ResolvesWithItself
            : negativeIndex < Negative || !Exists;
}
