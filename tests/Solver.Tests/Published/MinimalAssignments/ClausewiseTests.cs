using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Memory;
using SatCluster.Solver.Published.MinimalAssignments;
using SatCluster.Support;
using static SatCluster.Solver.Tests.Published.PublishedCases;

namespace SatCluster.Solver.Tests.Published.MinimalAssignments;

public sealed class ClausewiseTests
{
    [Fact]
    public void The_opening_example_has_six_prime_implicants() => Assert.Equal(
        Sorted("1 2", "2 3", "-1 3", "2 -4", "3 -5", "1 4 -5"),
        Implicants(RandomClauses.FromDimacs([1, 3, -4], [-1, 2, -5], [2, 3, 4])));

    [Fact]
    public void An_agreeing_assignment_subsumes_its_extensions()
    {
        Formula formula = Of([1, 2, 3], [1, 4, 5]);

        Assert.Equal(Sorted("1", "2 4", "2 5", "3 4", "3 5"), Implicants(formula.Clauses));
        Assert.Equal(
            """{"distinct":1,"agree":1,"disagree":0,"neutral":7,"subsumed":2}""",
            RuleCount.Format(Solve(formula, Engine.Clausewise).Rules));
    }

    [Theory]
    [InlineData(3, 6)]
    [InlineData(6, 36)]
    [InlineData(12, 1296)]
    public void Disjoint_pairs_of_opposite_clauses_reach_the_bound(int variables, int bound) =>
        Assert.Equal(bound, Implicants(Pairs(variables)).Length);

    [Fact]
    public void Clauses_that_share_no_literal_come_first() => Assert.Equal(
        ["distinct clause (1 2)", "distinct clause (-1 3)", "clause (1 3)"],
        Trace(Of([1, 2], [1, 3], [-1, 3]), Engine.Clausewise).Where(line => line.Contains("clause (")));

    [Fact]
    public void Clauses_wider_than_a_machine_word_are_handled()
    {
        ClauseSet clauses = RandomClauses.FromDimacs([.. Enumerable.Range(1, 100)], [.. Enumerable.Range(21, 100)]);

        Assert.Equal(80 + (20 * 20), Implicants(clauses).Length);
    }

    [Fact]
    public void The_result_is_exactly_the_prime_implicants()
    {
        for (int seed = 0; seed < 200; seed++)
        {
            var random = new Random(seed);
            ClauseSet clauses = RandomClauses.Uniform(random, 5, random.Next(12), random.Next(2, 5));
            Literal[] assumptions = DrawAssumptions(random, clauses);

            Assert.Equal(PrimeByBruteForce(clauses, assumptions), Implicants(clauses, assumptions));
        }
    }

    [Fact]
    public void Too_many_assignments_are_a_memory_overrun() =>
        Assert.Throws<MemoryLimitException>(() => Clausewise.PrimeImplicants(Pairs(90), [], 1 << 20, default).Any());

    private static ClauseSet Pairs(int variables) => RandomClauses.FromDimacs(
        [.. Enumerable.Range(1, variables).Chunk(3).SelectMany(abc => new[] { abc, Array.ConvertAll(abc, v => -v) })]);

    private static string[] Sorted(params IEnumerable<string> lines) => [.. lines.Order(StringComparer.Ordinal)];

    private static string[] Implicants(ClauseSet clauses, params Literal[] assumptions) => Sorted(
        Clausewise.PrimeImplicants(clauses, assumptions, null, default).Select(cube => string.Join(' ', cube)));

    /// <summary>A cube is an implicant if every assignment in it is a model.</summary>
    private static string[] PrimeByBruteForce(ClauseSet clauses, Literal[] assumptions)
    {
        bool[][] models = [.. BruteForce.Models(clauses, assumptions).Select(model => model.ToArray())];
        List<Literal[]> cubes = [[]];
        foreach (Variable variable in Enumerable.Range(0, clauses.VariableCount).Select(index => new Variable(index)))
        {
            foreach (Literal[] cube in cubes.ToArray())
                cubes.AddRange([[.. cube, variable.Positive], [.. cube, variable.Negative]]);
        }

        return Sorted(cubes
            .Where(cube => IsImplicant(cube) && !cube.Any(literal => IsImplicant([.. cube.Except([literal])])))
            .Select(cube => string.Join(' ', cube)));

        bool IsImplicant(Literal[] cube) => models.Count(model => cube.All(literal => literal.IsTrueIn(model)))
            == 1 << (clauses.VariableCount - cube.Length);
    }
}
