using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Published.LiteralRemoval;
using SatCluster.Support;
using static SatCluster.Solver.Tests.Formulas.FormulaText;
using static SatCluster.Support.RandomClauses;

namespace SatCluster.Solver.Tests.Published.LiteralRemoval;

public sealed class ExactPurlTests
{
    private static readonly ClauseSet PaperExample = FromDimacs(
        [1, 2, -4], [-1, 2, 4], [2, -3, -4], [-2, 3, -4], [1, 2, 6], [-1, 2, -6],
        [2, -5, -6], [-2, 5, -6], [3, 4, 6], [-3, 4, -6], [4, 5, -6], [-4, -5, -6]);

    [Fact]
    public void The_example_of_Portillo_and_Rodrigues_gives_their_result() => Assert.Equal(
        "(1 2)(2 4)(2 -3)(-2 3 -4)(1 2)(2 -6)(2 -6)(5 -6)(3 4 6)(-3 -6)(5 -6)(-4 -6)",
        Show(ExactPurl.Simplify(PaperExample, k: 1)));

    [Fact]
    public void The_example_and_its_result_both_have_twelve_models() => Assert.All(
        [PaperExample, ExactPurl.Simplify(PaperExample, k: 1)],
        clauses => Assert.Equal(12, BruteForce.Models(clauses).Count()));

    [Fact]
    public void A_clause_that_a_unit_satisfies_is_not_tested_again() => Assert.Equal(
        "(1)(1)(2 3)(2 3)",
        Show(ExactPurl.Simplify(FromDimacs([1], [1, 2, 3], [2, 3, 4], [2, 3, -4]), k: 1)));

    [Theory]
    [InlineData(1, 12, 400)]
    [InlineData(2, 9, 60)]
    [InlineData(3, 4, 16)]
    public void The_result_is_that_of_the_definition_and_keeps_every_model(int k, int variables, int seeds)
    {
        for (int seed = 0; seed < seeds; seed++)
        {
            var random = new Random(seed);
            ClauseSet clauses = seed % 2 == 0 ? Mixed(random, variables) : Uniform(random, variables, 3 * variables);
            AssertMatchesDefinition(clauses, k);
        }
    }

    [Fact]
    public void A_higher_level_refutes_what_a_lower_one_cannot()
    {
        ClauseSet clauses = Pigeonhole(4);
        Assert.Equal(clauses.Count, ExactPurl.Simplify(clauses, k: 1).Count);
        Assert.Equal("()", Show(ExactPurl.Simplify(clauses, k: 3)));
        AssertMatchesDefinition(clauses, k: 2);
    }

    [Fact]
    public void The_highest_level_is_quick_on_a_small_formula() =>
        Assert.Equal(12, BruteForce.Models(ExactPurl.Simplify(PaperExample, ExactPurl.MaxLevel)).Count());

    [Fact]
    public void Simplifying_can_be_cancelled() =>
        Assert.Throws<OperationCanceledException>(
            () => ExactPurl.Simplify(PaperExample, 1, new CancellationToken(true)));

    private static void AssertMatchesDefinition(ClauseSet clauses, int k)
    {
        List<Literal[]> sets = [.. Sets(clauses).Where(set => !set.Any(literal => set.Contains(~literal)))];
        ClauseSet result = ExactPurl.Simplify(clauses, k);
        Assert.Equal(Describe(IsRefuted(sets, k) ? [[]] : sets), Describe([.. Sets(result)]));
        Assert.Equal(Models(clauses), Models(result));

        static IEnumerable<Literal[]> Sets(ClauseSet formula) =>
            Enumerable.Range(0, formula.Count).Select(index => formula[index].ToArray().Distinct().ToArray());

        // Which of its true literals a clause keeps depends on the order of propagation.
        static string Describe(List<Literal[]> formula) =>
            string.Concat(formula.Select(set => set.Length == 1 ? "(unit)" : $"({string.Join(' ', set)})"))
            + string.Join(' ', formula.Where(set => set.Length == 1).Select(set => set[0]).Distinct().Order());

        static string[] Models(ClauseSet formula) =>
            [.. BruteForce.Models(formula).Select(model => string.Concat(model))];
    }

    /// <summary>The paper's procedure, with a copy for every test. It simplifies the clauses in place.</summary>
    private static bool IsRefuted(List<Literal[]> clauses, int k)
    {
        if (PropagatesToConflict(clauses))
            return true;

        for (bool changed = k > 0; changed;)
        {
            changed = false;
            for (int index = 0; index < clauses.Count; index++)
            {
                foreach (Literal tested in clauses[index])
                {
                    Literal[] rest = [.. clauses[index].Where(literal => literal != tested)];
                    if (clauses[index].Length == 1
                        || !IsRefuted([.. clauses, [tested], .. rest.Select(literal => new[] { ~literal })], k - 1))
                    {
                        continue;
                    }

                    clauses[index] = rest;
                    changed = true;
                    if (PropagatesToConflict(clauses))
                        return true;
                }
            }
        }

        return false;
    }

    /// <summary>Each unit replaces the clauses that it satisfies, and shortens those with its negation.</summary>
    private static bool PropagatesToConflict(List<Literal[]> clauses)
    {
        var done = new HashSet<Literal>();
        while (!clauses.Exists(clause => clause.Length == 0))
        {
            if (clauses.Find(clause => clause.Length == 1 && done.Add(clause[0])) is not [var unit])
                return false;

            for (int index = 0; index < clauses.Count; index++)
            {
                if (clauses[index].Contains(unit))
                    clauses[index] = [unit];
                else if (clauses[index].Contains(~unit))
                    clauses[index] = Array.FindAll(clauses[index], literal => literal != ~unit);
            }
        }

        return true;
    }
}
