using SatCluster.Solver.Engines.Cdcl.Preprocessing.Indexing;
using SatCluster.Solver.Engines.Cdcl.State;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;

namespace SatCluster.Solver.Engines.Cdcl.Preprocessing.Equivalences;

/// <summary>
/// Proves two literals equivalent from the clauses in a local solver, and at once rewrites the clauses of one with the
/// other, so that the gates above them can be compared next. The two binary clauses stay for the substituter.
/// </summary>
internal sealed class EquivalenceMerger(EngineState state, OccurrenceLists occurrences)
{
    private const int MaxShortenedSize = 64;

    private readonly VariableTable<bool> _isMerged = new(state.Space);
    private readonly NativeList<Literal> _literals = new(state.Heap);
    private int _propagated;

    public LocalSolver Solver { get; } = new(state, state.Proof.Derive);

    /// <summary>The literal that stayed in the last merge.</summary>
    public Literal Survivor { get; private set; }

    public int Merges { get; private set; }

    public void Reset()
    {
        _isMerged.Clear();
        (Merges, _propagated) = (0, 0);
    }

    /// <summary>Whether the variable is neither fixed nor merged into another.</summary>
    public bool IsLive(Variable variable) => !_isMerged[variable] && state.Trail.IsOpen(variable.Positive);

    public void Load(ClauseRef clause) => Solver.Add(state.Arena[clause].Literals, state.Arena.IdOf(clause));

    /// <summary>
    /// Unsatisfiable means merged; satisfiable means that the solver holds a model that tells them apart.
    /// </summary>
    public Verdict TryMerge(Literal first, Literal second, long tickLimit)
    {
        if (OccurrencesOf(first) < OccurrencesOf(second))
            (first, second) = (second, first);

        Verdict verdict = Solver.Falsify([first, ~second], tickLimit, out long forwardId);
        if (verdict != Verdict.Unsatisfiable)
            return verdict;
        verdict = Solver.Falsify([~first, second], tickLimit, out long backwardId);
        if (verdict != Verdict.Unsatisfiable)
            return verdict;

        Rewrite(second, first, forwardId);
        Rewrite(~second, ~first, backwardId);
        state.Clauses.Add([first, ~second], forwardId);
        state.Clauses.Add([~first, second], backwardId);
        _isMerged[second.Variable] = true;
        Survivor = first;
        Merges++;
        return verdict;
    }

    /// <summary>Takes the new units' variables out of the clauses. A shortened clause is added anew.</summary>
    public void PropagateUnits()
    {
        for (; _propagated < state.Trail.Count && !state.IsHalted; _propagated++)
        {
            Literal unit = state.Trail[_propagated];
            foreach (Watch entry in occurrences.LiveOf(unit))
                state.Clauses.Remove(entry.Clause);

            // Copying a long clause for each of its false literals would take quadratic time.
            foreach (Watch entry in occurrences.LiveOf(~unit))
            {
                if (state.Arena[entry.Clause].Size > MaxShortenedSize)
                    continue;

                state.Clauses.Remove(entry.Clause);
                AddAndList(state.Arena[entry.Clause].Literals, state.Arena.IdOf(entry.Clause));
            }
        }
    }

    private void AddAndList(ReadOnlySpan<Literal> literals, long id)
    {
        if (state.Clauses.Add(literals, id) is { IsNone: false } added)
            occurrences.Add(added);
    }

    private int OccurrencesOf(Literal literal) => occurrences[literal].Length + occurrences[~literal].Length;

    private void Rewrite(Literal old, Literal replacement, long implicationId)
    {
        foreach (Watch entry in occurrences.LiveOf(old))
        {
            state.Clauses.Remove(entry.Clause);
            Span<Literal> literals = state.Arena[entry.Clause].Literals;
            if (literals.Contains(~replacement))
                continue;

            _literals.Reset(1, replacement);
            foreach (Literal literal in literals)
            {
                if (literal != old && literal != replacement)
                    _literals.Add(literal);
            }

            state.Proof.Hint(implicationId);
            state.Proof.Hint(entry.Clause);
            AddAndList(_literals.Span, state.Proof.Derive(_literals.Span));
        }
    }
}
