using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Jobs;
using SatCluster.Support;

namespace SatCluster.Solver.Tests.Enumeration;

/// <summary>A seeded formula, perhaps under assumptions and a projection, with its models by brute force.</summary>
internal sealed class EnumerationCase
{
    public EnumerationCase(Random random)
    {
        int variables = random.Next(1, 15);
        ClauseSet clauses = random.Next(4) switch
        {
            0 => StructuredClauses.Any(random, variables),
            1 => RandomClauses.Uniform(random, variables, random.Next(variables), width: 2),
            _ => RandomClauses.Uniform(random, variables, random.Next(4 * variables), random.Next(3, 5)),
        };
        Literal[] assumptions = RandomClauses.Literals(random, variables, Math.Max(0, random.Next(-3, 3)));
        int[] all = [.. Enumerable.Range(1, variables)];
        Formula = new Formula(clauses);
        Options = new SolveOptions
        {
            Projection = random.Next(2) == 0 ? null : Array.FindAll(all, _ => random.Next(3) > 0),
            Assumptions = Array.ConvertAll(assumptions, Formula.Names.ToDimacs),
            CubeTicks = 1L << random.Next(12),
            Workers = 1,
        };
        Models =
        [
            .. BruteForce.Models(clauses, assumptions)
                .Select(model => string.Concat((Options.Projection ?? all).Select(number => model[number - 1] ? 1 : 0)))
                .Distinct()
                .Order(StringComparer.Ordinal),
        ];
    }

    public Formula Formula { get; }

    public SolveOptions Options { get; }

    /// <summary>Sorted, with a digit for each shown variable.</summary>
    public string[] Models { get; }
}
