using SatCluster.Solver.Formulas;
using SatCluster.Solver.Preprocessing;
using SatCluster.Support;
using static SatCluster.Solver.Tests.Formulas.FormulaText;
using static SatCluster.Support.RandomClauses;

namespace SatCluster.Solver.Tests.Preprocessing;

public sealed class ExactPurlTests
{
    private static readonly ClauseSet PaperExample = FromDimacs(
        [1, 2, -4], [-1, 2, 4], [2, -3, -4], [-2, 3, -4], [1, 2, 6], [-1, 2, -6],
        [2, -5, -6], [-2, 5, -6], [3, 4, 6], [-3, 4, -6], [4, 5, -6], [-4, -5, -6]);

    [Fact]
    public void The_example_of_Portillo_and_Rodrigues_gives_their_result() => Assert.Equal(
        "(1 2)(2 4)(2 -3)(-2 3 -4)(1 2)(2 -6)(2 -6)(5 -6)(3 4 6)(-3 -6)(5 -6)(-4 -6)",
        Show(ExactPurl.Simplify(PaperExample, k: 1)));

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
        List<Literal[]> sets =
            [.. Enumerable.Range(0, clauses.Count).Select(index => clauses[index].ToArray().Distinct().ToArray())];
        string expected = IsRefuted(sets, k) ? "()" : Show(ToClauseSet(clauses.VariableCount, sets));
        ClauseSet result = ExactPurl.Simplify(clauses, k);
        Assert.Equal(expected, Show(result));
        Assert.Equal(Models(clauses), Models(result));

        static string[] Models(ClauseSet formula) =>
            [.. BruteForce.Models(formula).Select(model => string.Concat(model))];
    }

    /// <summary>The paper's procedure, with a copy for every test. It simplifies the clauses in place.</summary>
    private static bool IsRefuted(List<Literal[]> clauses, int k)
    {
        if (k == 0)
            return PropagatesToConflict(clauses);

        for (bool changed = true; changed;)
        {
            changed = false;
            for (int index = 0; index < clauses.Count; index++)
            {
                foreach (Literal tested in clauses[index])
                {
                    Literal[] rest = [.. clauses[index].Where(literal => literal != tested)];
                    if (!IsRefuted([.. clauses, [tested], .. rest.Select(literal => new[] { ~literal })], k - 1))
                        continue;
                    if (rest.Length == 0)
                        return true;
                    clauses[index] = rest;
                    changed = true;
                }
            }
        }

        return false;
    }

    private static bool PropagatesToConflict(List<Literal[]> clauses)
    {
        var falsified = new HashSet<Literal>();
        for (int before = -1; before < falsified.Count;)
        {
            before = falsified.Count;
            foreach (Literal[] clause in clauses)
            {
                Literal[] open = Array.FindAll(clause, literal => !falsified.Contains(literal));
                if (open.Length == 0)
                    return true;
                if (open.Length == 1)
                    falsified.Add(~open[0]);
            }
        }

        return false;
    }
}
