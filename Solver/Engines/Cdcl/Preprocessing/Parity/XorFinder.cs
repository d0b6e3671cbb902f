using System.Numerics;
using SatCluster.Solver.Engines.Cdcl.Preprocessing.Indexing;
using SatCluster.Solver.Engines.Cdcl.State;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;

namespace SatCluster.Solver.Engines.Cdcl.Preprocessing.Parity;

/// <summary>A parity constraint, and the clauses that spell it out.</summary>
/// <param name="Variables">In ascending order.</param>
/// <param name="IsOdd">Whether an odd number of them is true.</param>
/// <param name="Clauses">One for each assignment of the wrong parity.</param>
internal sealed record Xor(Variable[] Variables, bool IsOdd, ClauseRef[] Clauses);

/// <summary>Recovers XORs from the irredundant clauses, by sorting them on a hash of their variables.</summary>
internal sealed class XorFinder(EngineState state)
{
    private const int MaxSize = 10;
    private const int MaxCandidates = 1_000_000;

    private readonly RankedList _byVariables = new(state.Heap);

    public List<Xor> Find()
    {
        foreach (ClauseRef reference in state.Arena.All)
        {
            Clause clause = state.Arena[reference];
            if (_byVariables.Count == MaxCandidates || state.IsCancelled)
                break;
            if (!clause.IsEssential || clause.Size is 2 or > MaxSize)
                continue;

            ulong hash = 0;
            foreach (Literal literal in clause.Literals)
                hash += HashIndex.Mix(literal.Variable.Index);
            _byVariables.Add((uint)(hash >> 32), reference.Offset);
        }

        _byVariables.Sort();
        state.Statistics.Ticks += _byVariables.Count;
        List<Xor> found = [];
        for (int start = 0, end = 1; start < _byVariables.Count && !state.IsCancelled; start = end++)
        {
            while (end < _byVariables.Count && _byVariables.RankAt(end) == _byVariables.RankAt(start))
                end++;
            if (end - start >= 1 << (state.Arena[new ClauseRef(_byVariables[start])].Size - 1))
                ReadGroup(start, end, found);
        }

        _byVariables.Release();
        return found;
    }

    private void ReadGroup(int start, int end, List<Xor> found)
    {
        Span<Literal> first = state.Arena[new ClauseRef(_byVariables[start])].Literals;
        int[] indices = new int[first.Length];
        for (int index = 0; index < first.Length; index++)
            indices[index] = first[index].Variable.Index;
        Array.Sort(indices);

        // A clause rules out the assignment that makes just its negated variables true.
        var bySigns = new ClauseRef[1 << indices.Length];
        for (int member = start; member < end; member++)
        {
            var reference = new ClauseRef(_byVariables[member]);
            if (SignsOf(state.Arena[reference], indices) is var signs and >= 0)
                bySigns[signs] = reference;
        }

        for (int wrongParity = 0; wrongParity < 2; wrongParity++)
        {
            var clauses = new ClauseRef[bySigns.Length / 2];
            int count = 0;
            for (uint signs = 0; signs < bySigns.Length; signs++)
            {
                if (BitOperations.PopCount(signs) % 2 == wrongParity && !bySigns[signs].IsNone)
                    clauses[count++] = bySigns[signs];
            }

            if (count == clauses.Length)
                found.Add(new Xor(Array.ConvertAll(indices, index => new Variable(index)), wrongParity == 0, clauses));
        }
    }

    /// <summary>One bit for each negated variable, or -1 if the clause is over other variables.</summary>
    private static int SignsOf(Clause clause, ReadOnlySpan<int> indices)
    {
        int signs = 0;
        foreach (Literal literal in clause.Literals)
        {
            int place = indices.IndexOf(literal.Variable.Index);
            if (place < 0)
                return -1;
            signs |= (literal.Code & 1) << place;
        }

        return clause.Size == indices.Length ? signs : -1;
    }
}
