using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Support;
using SatCluster.Support.Structured;

namespace SatCluster.Solver.Tests.Research.Generators;

public class StructuredClausesTests
{
    [Fact]
    public void Any_formula_stays_within_its_variables()
    {
        for (int seed = 0; seed < 3000; seed++)
        {
            int variables = 1 + (seed % 100);
            ClauseSet clauses = StructuredClauses.Any(new Random(seed), variables);
            Assert.Equal(variables, clauses.VariableCount);
            Assert.InRange(
                Enumerable.Range(0, clauses.Count).Max(index => clauses[index].ToArray().Max().Code),
                0,
                (2 * variables) - 1);
        }
    }

    [Fact]
    public void Both_answers_are_common() =>
        Assert.InRange(CountSatisfiable(random => StructuredClauses.Any(random, 14)), 25, 75);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Only_a_bug_satisfies_a_miter(bool rewritten)
    {
        Assert.Equal(0, CountSatisfiable(random => CircuitClauses.Miter(random, 24, rewritten, bug: false)));
        Assert.InRange(CountSatisfiable(random => CircuitClauses.Miter(random, 24, rewritten, bug: true)), 20, 100);
    }

    [Theory]
    [InlineData(false, 0)]
    [InlineData(true, 100)]
    public void A_shuffled_Tseitin_formula_has_the_answer_asked_for(bool satisfiable, int expected) =>
        Assert.Equal(
            expected,
            CountSatisfiable(random =>
                StructuredClauses.Shuffled(random, ParityClauses.Tseitin(random, 12, satisfiable))));

    private static int CountSatisfiable(Func<Random, ClauseSet> generate) =>
        Enumerable.Range(0, 100).Count(seed => BruteForce.IsSatisfiable(generate(new Random(seed))));
}
