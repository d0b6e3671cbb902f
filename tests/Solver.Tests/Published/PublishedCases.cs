using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Research.Generators;
using SatCluster.Support;

namespace SatCluster.Solver.Tests.Published;

internal static class PublishedCases
{
    public static Formula Of(params int[][] clauses) => new(RandomClauses.FromDimacs(clauses));

    public static Formula Of(GeneratedFormula generated) => Of([.. generated.Clauses]);

    public static SolveResult Solve(Formula formula, Engine engine) =>
        SatSolver.Solve(formula, new SolveOptions { Engine = engine, Verify = engine != Engine.Clausewise });

    public static long Fired(this SolveResult result, string rule) =>
        result.Rules.Single(count => count.Rule == rule).Count;

    /// <summary>The lines of the trace, without the <c>c</c> that starts each.</summary>
    public static string[] Trace(Formula formula, Engine engine)
    {
        using var trace = new StringWriter();
        SatSolver.Solve(formula, new SolveOptions { Engine = engine, Trace = trace });
        return Lines(trace);
    }

    public static string[] Lines(StringWriter trace)
    {
        string[] lines = trace.ToString().Split('\n', StringSplitOptions.RemoveEmptyEntries);
        Assert.All(lines, line => Assert.StartsWith("c ", line, StringComparison.Ordinal));
        return Array.ConvertAll(lines, line => line[2..]);
    }

    /// <summary>With repeated literals, tautologies, units, and now and then an empty clause or none at all.</summary>
    public static ClauseSet Draw(Random random)
    {
        int variables = random.Next(1, 15);
        return random.Next(8) switch
        {
            0 => RandomClauses.Uniform(random, variables, random.Next(3), random.Next(3)),
            1 => RandomClauses.Uniform(random, variables, random.Next(3 * variables), width: 2),
            2 => RandomClauses.Uniform(random, variables, 12 * variables, width: 4),
            3 => StructuredClauses.KSat(random, 14, 66),
            4 => StructuredClauses.KSat(random, 10, 115, width: 4),
            _ => RandomClauses.Mixed(random, variables),
        };
    }

    public static Literal[] DrawAssumptions(Random random, ClauseSet clauses) =>
    [
        .. RandomClauses.Literals(random, clauses.VariableCount, random.Next(2) * random.Next(5))
            .DistinctBy(literal => literal.Variable),
    ];
}
