using SatCluster.Benchmark.Running;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Support;
using SatCluster.Support.Structured;

namespace SatCluster.Benchmark.Inputs;

/// <summary>Seeded formulas of millions of clauses. Their order is random, which is worst for a cache.</summary>
internal static class LargeFormulas
{
    /// <summary>Random 3-SAT at the threshold, which no solver finishes once it is large.</summary>
    public static ClauseSet Hard(int clauses) => Uniform((int)(clauses / 4.26) + 3, clauses, width: 3);

    /// <summary>A fact, a chain of implications through every variable, and a goal that denies the last.</summary>
    public static ClauseSet HornChain(int literals)
    {
        Literal[] chain = Permutation(literals / 2);
        return Shuffled(chain.Length, [[chain[0]], .. Links(chain), [~chain[^1]]]);
    }

    /// <summary>Rules with two premises that derive most variables from a few facts; satisfiable.</summary>
    public static ClauseSet HornRules(int literals)
    {
        var random = new Random(1);
        Literal[] atoms = Permutation((literals / 3) + 4);
        IEnumerable<Literal[]> rules = Enumerable.Range(2, atoms.Length - 4)
            .Select(head => new[] { ~atoms[random.Next(head)], ~atoms[random.Next(head)], atoms[head] });
        return Shuffled(atoms.Length, [[atoms[0]], [atoms[1]], .. rules, [~atoms[^1], ~atoms[^2]]]);
    }

    /// <summary>One ring of implications through a literal, its negation and every other variable.</summary>
    public static ClauseSet TwoSatRing(int literals)
    {
        var random = new Random(1);
        Literal[] ring = Array.ConvertAll(Permutation(literals / 2), atom => random.Next(2) == 0 ? atom : ~atom);
        int half = ring.Length / 2;
        return Shuffled(ring.Length, [.. Links([.. ring[..half], ~ring[0], .. ring[half..], ring[0]])]);
    }

    /// <summary>Random clauses of two literals, a little below the threshold.</summary>
    public static ClauseSet TwoSatRandom(int literals) => Uniform((int)(literals / 1.8) + 2, literals / 2, width: 2);

    public static Instance Write(Workspace bench, string name, ClauseSet clauses, Verdict known = Verdict.Unknown)
    {
        var instance = new Instance(name, bench.NewPath(".cnf"), known);
        using var writer = new StreamWriter(instance.Path);
        PlainDimacs.Write(writer, clauses);
        return instance;
    }

    private static ClauseSet Uniform(int variables, int clauses, int width)
    {
        var random = new Random(1);
        return RandomClauses.ToClauseSet(
            variables, Enumerable.Range(0, clauses).Select(_ => ClauseDraft.Pick(random, variables, width)));
    }

    private static Literal[] Permutation(int variables)
    {
        Literal[] atoms = [.. Enumerable.Range(0, variables).Select(index => new Variable(index).Positive)];
        new Random(2).Shuffle(atoms);
        return atoms;
    }

    private static IEnumerable<Literal[]> Links(Literal[] chain) =>
        chain.Zip(chain.Skip(1), (from, to) => new[] { ~from, to });

    private static ClauseSet Shuffled(int variables, Literal[][] clauses)
    {
        new Random(3).Shuffle(clauses);
        return RandomClauses.ToClauseSet(variables, clauses);
    }
}
