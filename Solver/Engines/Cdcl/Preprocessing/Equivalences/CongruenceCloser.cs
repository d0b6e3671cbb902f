using System.Numerics;
using SatCluster.Solver.Engines.Cdcl.Preprocessing.Indexing;
using SatCluster.Solver.Engines.Cdcl.State;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;

namespace SatCluster.Solver.Engines.Cdcl.Preprocessing.Equivalences;

/// <summary>
/// Congruence closure (Biere et al., 2024): AND, XOR and if-then-else gates with the same inputs have the same output.
/// Merging two outputs rewrites their clauses, which are then read again for gates. Hashes only propose a merge; the
/// local solver proves it from the two gates' clauses.
/// </summary>
internal sealed class CongruenceCloser
{
    private const int MaxAndSize = 64;
    private const int MaxScan = 100;
    private const long ProofTicks = 10_000;

    private readonly EngineState _state;
    private readonly ClauseArena _arena;
    private readonly OccurrenceLists _occurrences;
    private readonly EquivalenceMerger _merger;
    private readonly LiteralTable<int> _binaryCounts;
    private readonly ShortClauseIndex _shortClauses;
    private readonly HashIndex _gatesByInputs;
    private readonly NativeList<(Literal Output, int Start, int Count)> _gates;
    private readonly NativeList<ClauseRef> _gateClauses;
    private readonly NativeList<ClauseRef> _found;
    private readonly NativeList<Literal> _base;

    public CongruenceCloser(EngineState state)
    {
        (_state, _arena) = (state, state.Arena);
        _occurrences = new OccurrenceLists(state);
        _merger = new EquivalenceMerger(state, _occurrences);
        _binaryCounts = new LiteralTable<int>(state.Space);
        _shortClauses = new ShortClauseIndex(state, _occurrences);
        _gatesByInputs = new HashIndex(state.Heap);
        _gates = new(state.Heap);
        _gateClauses = new NativeList<ClauseRef>(state.Heap);
        _found = new NativeList<ClauseRef>(state.Heap);
        _base = new NativeList<Literal>(state.Heap);
    }

    private enum Kind
    {
        And = -2,
        Xor = -3,
        IfThenElse = -4,
    }

    /// <summary>Returns whether it merged anything. Leaves the clauses unwatched.</summary>
    public bool Run(long tickLimit)
    {
        if (!_occurrences.Connect())
            return false;

        _merger.Reset();
        _binaryCounts.Clear();
        _shortClauses.Reset(_state.Clauses.IrredundantCount);
        _gatesByInputs.Reset(_state.Space.Count);

        // Rewritten and shortened clauses are appended to the arena, so this one pass reaches the fixpoint.
        for (int read = 0, indexed = 0; read < _arena.Count && _state.CanWorkUntil(tickLimit); read++)
        {
            for (; indexed < _arena.Count && !_state.IsCancelled; indexed++)
                Index(_arena.At(indexed));
            ReadGates(_arena.At(read));
            _merger.PropagateUnits();
        }

        _shortClauses.Release();
        _gatesByInputs.Release();
        _gates.Release();
        _gateClauses.Release();
        return _merger.Merges > 0;
    }

    private void Index(ClauseRef reference)
    {
        Clause clause = _arena[reference];
        if (!clause.IsEssential || clause.Size > ShortClauseIndex.MaxSize || !_merger.IsLive(clause[1].Variable))
            return;

        _shortClauses.Add(reference);
        if (clause.Size == 2)
        {
            _binaryCounts[clause[0]]++;
            _binaryCounts[clause[1]]++;
        }
    }

    /// <summary>Adds the clause with these literals to the gate being read, if there is one.</summary>
    private bool Find(params ReadOnlySpan<Literal> literals)
    {
        ClauseRef clause = _shortClauses.Find(literals);
        if (!clause.IsNone)
            _found.Add(clause);
        return !clause.IsNone;
    }

    private void ReadGates(ClauseRef reference)
    {
        Clause clause = _arena[reference];
        if (!clause.IsEssential || clause.Size > MaxAndSize)
            return;

        _base.Clear();
        _base.AddRange(clause.Literals);
        if (_base.Count == 2)
        {
            ReadBinary(reference);
            return;
        }

        for (int output = 0; output < _base.Count && !_arena[reference].IsGarbage; output++)
            ReadAnd(reference, _base[output]);
        if (_base.Count > ShortClauseIndex.MaxSize || !_shortClauses.MayHaveTwin(_base.Span))
            return;

        ReadXor(reference);
        for (int first = 0; first < 3 && _base.Count == 3 && !_arena[reference].IsGarbage; first++)
            ReadIfThenElse(reference, ~_base[first], _base[(first + 1) % 3], _base[(first + 2) % 3]);
    }

    private void ReadBinary(ClauseRef reference)
    {
        _found.Reset(1, reference);
        if (Find(~_base[0], ~_base[1]))
            Merge(_base[0], ~_base[1], []);

        // A gate whose inputs were merged into one may have become a constant.
        for (int place = 0; place < 2; place++)
        {
            (Literal unit, Literal other) = (_base[place], _base[1 - place]);
            if (_merger.IsLive(unit.Variable) && Find(unit, ~other) && IsBinaryOf(_found.Last, unit, ~other))
                _state.Clauses.Add([unit], _state.Proof.Resolve([unit], reference, _found.Last));
        }
    }

    private bool IsBinaryOf(ClauseRef clause, Literal first, Literal second) =>
        _arena[clause].Literals is { Length: 2 } literals && literals.Contains(first) && literals.Contains(second);

    private void ReadAnd(ClauseRef reference, Literal output)
    {
        if (_binaryCounts[~output] < _base.Count - 1)
            return;

        _found.Reset(1, reference);
        foreach (Literal literal in _base)
        {
            if (literal != output && !Find(~output, ~literal))
                return;
        }

        Register(Kind.And, ShortClauseIndex.HashOf(_base.Span) - HashIndex.Mix(output.Code), output);
    }

    /// <summary>Reads each XOR once: from the clause whose literals, but for the lowest, are positive.</summary>
    private void ReadXor(ClauseRef reference)
    {
        Span<Literal> sorted = stackalloc Literal[_base.Count], flipped = stackalloc Literal[_base.Count];
        _base.Span.CopyTo(sorted);
        for (int index = 1; index < sorted.Length; index++)
        {
            if (sorted[index].Code < sorted[0].Code)
                (sorted[0], sorted[index]) = (sorted[index], sorted[0]);
            if (sorted[index].IsNegative)
                return;
        }

        _found.Reset(1, reference);
        for (uint signs = 3; signs < 1u << sorted.Length; signs++)
        {
            for (int index = 0; index < sorted.Length; index++)
                flipped[index] = new Literal(sorted[index].Code ^ (int)((signs >> index) & 1));
            if (BitOperations.PopCount(signs) % 2 == 0 && !Find(flipped))
                return;
        }

        bool isOdd = !sorted[0].IsNegative;
        sorted[0] = sorted[0].Variable.Positive;
        ulong hash = ShortClauseIndex.HashOf(sorted);
        foreach (Literal output in sorted)
            Register(Kind.Xor, hash - HashIndex.Mix(output.Code), isOdd ? ~output : output);
    }

    /// <summary>The clause (¬c a b) with (¬c ¬a ¬b) says that a = ¬b if c. Either of them may be the output.</summary>
    private void ReadIfThenElse(ClauseRef reference, Literal condition, Literal first, Literal second)
    {
        _found.Reset(1, reference);
        if (!Find(~condition, ~first, ~second))
            return;

        if (!first.IsNegative)
            ReadElse(condition, first, ~second);
        if (!second.IsNegative)
            ReadElse(condition, second, ~first);
    }

    private void ReadElse(Literal condition, Literal output, Literal then)
    {
        Literal scanned = _occurrences[condition].Length < _occurrences[output].Length ? condition : output;
        for (int index = 0; index < Math.Min(_occurrences[scanned].Length, MaxScan); index++)
        {
            ClauseRef reference = _occurrences[scanned][index].Clause;
            Clause clause = _arena[reference];
            _state.Statistics.Ticks++;
            if (clause.Size != 3 || !clause.Literals.Contains(condition) || !clause.Literals.Contains(output))
                continue;

            Literal otherwise =
                ~new Literal(clause[0].Code ^ clause[1].Code ^ clause[2].Code ^ condition.Code ^ output.Code);
            _found.Resize(2);
            _found.Add(reference);
            if (Find(condition, ~output, otherwise))
                RegisterIfThenElse(condition, then, otherwise, output);
        }
    }

    private void RegisterIfThenElse(Literal condition, Literal then, Literal otherwise, Literal output)
    {
        if (condition.IsNegative)
            (condition, then, otherwise) = (~condition, otherwise, then);
        if (then.IsNegative)
            (then, otherwise, output) = (~then, ~otherwise, ~output);
        ulong inputs =
            HashIndex.Mix(condition.Code) + (3 * HashIndex.Mix(then.Code)) + (5 * HashIndex.Mix(otherwise.Code));
        Register(Kind.IfThenElse, inputs, output);
    }

    private void Register(Kind kind, ulong inputs, Literal output)
    {
        ulong hash = inputs + HashIndex.Mix((int)kind);
        int known = _gatesByInputs.Get(hash) - 1;
        _state.Statistics.Ticks++;
        if (known >= 0 && _merger.IsLive(_gates[known].Output.Variable))
        {
            (Literal other, int start, int count) = _gates[known];
            Merge(output, other, _gateClauses.Span.Slice(start, count));
            if (_merger.IsLive(other.Variable))
                return;
        }

        _gates.Add((output, _gateClauses.Count, _found.Count));
        _gateClauses.AddRange(_found.Span);
        _gatesByInputs.Set(hash, _gates.Count);
    }

    private void Merge(Literal first, Literal second, ReadOnlySpan<ClauseRef> otherClauses)
    {
        if (first.Variable == second.Variable || !_merger.IsLive(first.Variable) || !_merger.IsLive(second.Variable))
            return;

        _merger.Solver.Clear();
        foreach (ClauseRef clause in _found)
            _merger.Load(clause);
        foreach (ClauseRef clause in otherClauses)
            _merger.Load(clause);
        _merger.TryMerge(first, second, _state.Statistics.Ticks + ProofTicks);
    }
}
