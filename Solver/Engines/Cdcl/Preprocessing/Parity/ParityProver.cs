using System.Numerics;
using SatCluster.Solver.Engines.Cdcl.Preprocessing.Equivalences;
using SatCluster.Solver.Engines.Cdcl.State;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Clauses;

namespace SatCluster.Solver.Engines.Cdcl.Preprocessing.Parity;

/// <summary>
/// Logs sums of XORs. A long XOR has too many clauses, so it is held as a chain: a private variable for the parity of
/// each prefix of its sorted variables, and a unit on the last. Adding two chains walks along both and shows, a few
/// clauses at a time, that the sum's prefix equals the sum of theirs. Everything here is over outer variables.
/// </summary>
internal sealed class ParityProver(EngineState state)
{
    private readonly LocalSolver _solver = new(state, state.Proof.DeriveOuter);

    /// <summary>The clauses that say that an odd, or an even, number of the variables is true.</summary>
    public static IEnumerable<Literal[]> ClausesOf(IReadOnlyList<Variable> variables, bool isOdd)
    {
        for (uint signs = 0; signs < 1u << variables.Count; signs++)
        {
            if (BitOperations.PopCount(signs) % 2 == (isOdd ? 0 : 1))
                yield return [.. variables.Select((variable, bit) => variable.WithValue((signs & (1 << bit)) == 0))];
        }
    }

    /// <summary>Prepares <see cref="Prove"/> for the clauses of this sum. Returns false if cancelled.</summary>
    public bool TryLoadSum(IEnumerable<Xor> summands)
    {
        // The search must not depend on whether it is logged.
        long ticks = state.Statistics.Ticks;
        Queue<Chain> chains = new(summands.TakeWhile(_ => !state.IsCancelled).Select(ChainOf));
        while (chains.Count > 1 && !state.IsCancelled)
            chains.Enqueue(Add(chains.Dequeue(), chains.Dequeue()));
        state.Statistics.Ticks = ticks;
        if (state.IsCancelled)
            return false;

        Load([chains.Peek().Total, .. chains.Peek().Links.Select(link => link.Definition)]);
        return true;
    }

    /// <summary>Derives a clause of the loaded sum, given over inner literals.</summary>
    public long Prove(Literal[] clause)
    {
        long ticks = state.Statistics.Ticks, id = ProveOuter(OuterOf(clause));
        state.Statistics.Ticks = ticks;
        return id;
    }

    private Chain ChainOf(Xor xor)
    {
        List<Link> links = [];
        foreach (Variable variable in xor.Variables.Select(OuterOf).OrderBy(variable => variable.Index))
            Extend(links, variable);

        List<(Literal[], long)> clauses = [];
        foreach (ClauseRef clause in xor.Clauses)
            clauses.Add((OuterOf(state.Arena[clause].Literals.ToArray()), state.Arena.IdOf(clause)));
        Fact total = Derive([links[^1].Prefix], xor.IsOdd, [new(clauses), .. links.Select(link => link.Definition)]);
        return new Chain(links, xor.IsOdd, total);
    }

    private Literal[] OuterOf(Literal[] inner) => Array.ConvertAll(inner, state.Variables.ToOuter);

    private Variable OuterOf(Variable inner) => state.Variables.ToOuter(inner.Positive).Variable;

    private Chain Add(Chain left, Chain right)
    {
        List<Link> sum = [];
        var invariant = new Fact([]);
        int leftCount = 0, rightCount = 0;
        while (leftCount < left.Links.Count || rightCount < right.Links.Count)
        {
            int nextLeft = NextIndex(left, leftCount), nextRight = NextIndex(right, rightCount);
            List<Fact> premises = [invariant];
            if (nextLeft <= nextRight)
                premises.Add(left.Links[leftCount++].Definition);
            if (nextRight <= nextLeft)
                premises.Add(right.Links[rightCount++].Definition);
            if (nextLeft != nextRight)
                premises.Add(Extend(sum, new Variable(Math.Min(nextLeft, nextRight))));

            // A first prefix is the variable itself, so one variable can stand here twice, and cancels.
            List<Variable> prefixes = [];
            Toggle(prefixes, left.Links, leftCount);
            Toggle(prefixes, right.Links, rightCount);
            Toggle(prefixes, sum, sum.Count);
            invariant = Derive(prefixes, false, premises);
        }

        bool isOdd = left.IsOdd ^ right.IsOdd;
        Fact total = Derive(sum.Count == 0 ? [] : [sum[^1].Prefix], isOdd, [invariant, left.Total, right.Total]);
        return new Chain(sum, isOdd, total);
    }

    private static int NextIndex(Chain chain, int count) =>
        count < chain.Links.Count ? chain.Links[count].Variable.Index : int.MaxValue;

    private static void Toggle(List<Variable> prefixes, List<Link> links, int count)
    {
        if (count > 0 && !prefixes.Remove(links[count - 1].Prefix))
            prefixes.Add(links[count - 1].Prefix);
    }

    /// <summary>
    /// Appends a variable. The new prefix's clauses are RAT on it, as all their resolvents are tautologies.
    /// </summary>
    private Fact Extend(List<Link> links, Variable variable)
    {
        var definition = new Fact([]);
        Variable prefix = links.Count == 0 ? variable : state.Variables.AddPrivate();
        foreach (Literal[] clause in links.Count == 0 ? [] : ClausesOf([prefix, links[^1].Prefix, variable], false))
        {
            foreach ((Literal[] earlier, long id) in definition.Clauses)
            {
                if (earlier[0] != clause[0])
                    state.Proof.Hint(-id);
            }

            definition.Clauses.Add((clause, state.Proof.DeriveOuter(clause)));
        }

        links.Add(new Link(variable, prefix, definition));
        return definition;
    }

    private Fact Derive(List<Variable> variables, bool isOdd, List<Fact> premises)
    {
        Load(premises);
        return new Fact([.. ClausesOf(variables, isOdd).Select(clause => (clause, ProveOuter(clause)))]);
    }

    private void Load(List<Fact> premises)
    {
        _solver.Clear();
        foreach ((Literal[] literals, long id) in premises.SelectMany(premise => premise.Clauses))
            _solver.Add(literals, id);
    }

    private long ProveOuter(Literal[] clause) =>
        _solver.Falsify(clause, long.MaxValue, out long id) == Verdict.Unsatisfiable
            ? id
            : throw new InvalidOperationException("A sum of XORs does not follow from its summands.");

    private sealed record Fact(List<(Literal[] Literals, long Id)> Clauses);

    private sealed record Link(Variable Variable, Variable Prefix, Fact Definition);

    private sealed record Chain(List<Link> Links, bool IsOdd, Fact Total);
}
