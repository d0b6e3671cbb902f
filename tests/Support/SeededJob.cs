using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Jobs;

namespace SatCluster.Support;

/// <summary>A small formula and its options, drawn from a seed, with splits forced and the proof checked.</summary>
internal sealed class SeededJob
{
    public SeededJob(int seed, Strategy strategy)
    {
        var random = new Random(seed);
        int variables = random.Next(12, 27);
        Formula = new Formula(random.Next(4) switch
        {
            0 => RandomClauses.Mixed(random, variables),
            1 => StructuredClauses.KSat(random, variables, (int)(4.6 * variables)),
            2 => StructuredClauses.KSat(random, 16, random.Next(150, 190), width: 4),
            _ => StructuredClauses.Shuffled(random, RandomClauses.Pigeonhole(4)),
        });
        Assumptions = RandomClauses.Literals(random, Formula.VariableCount, random.Next(2) * random.Next(5));
        Options = new SolveOptions
        {
            Strategy = strategy,
            Workers = random.Next(1, 9),
            Seed = seed,
            Assumptions = [.. Assumptions.Select(Formula.Names.ToDimacs)],
            Preprocess = random.Next(4) == 0,
            Verify = random.Next(4) != 0,
            ShortIntervals = random.Next(2) == 0,
            ForceSplits = true,
        };
    }

    public Formula Formula { get; }

    public SolveOptions Options { get; }

    private Literal[] Assumptions { get; }

    /// <summary>What brute force finds wrong with the result, or null.</summary>
    public string? FindFault(SolveResult result)
    {
        string? fault = result.Verdict switch
        {
            Verdict.Satisfiable => FaultOfModel(result.Model!),
            Verdict.Unsatisfiable => FaultOfRefutation(result.FailedAssumptions),
            _ => $"there is no answer: {result.Reason}",
        };
        return fault is null ? null : $"Seed {Options.Seed}, {Options.Strategy}: {fault}.";
    }

    private string? FaultOfModel(Model model)
    {
        bool[] values = [.. model.Select(literal => literal > 0)];
        if (Formula.Clauses.FindFalsified(values) >= 0)
            return "the model falsifies a clause";
        return Assumptions.All(literal => literal.IsTrueIn(values)) ? null : "the model falsifies an assumption";
    }

    private string? FaultOfRefutation(IReadOnlyList<int> failed)
    {
        if (failed.Except(Options.Assumptions).Any())
            return "a failed assumption was never made";
        return BruteForce.IsSatisfiable(Formula.Clauses, [.. failed.Select(Literal.FromNumber)])
            ? "the failed assumptions have a model"
            : null;
    }
}
