using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Support;
using SatCluster.Tester;

namespace SatCluster.Cluster.Tests.Tester;

public class ShrinkerTests
{
    [Fact]
    public async Task Only_the_clauses_and_literals_that_matter_remain()
    {
        ClauseSet clauses = RandomClauses.Uniform(new Random(1), variables: 10, clauses: 200);
        Literal[] needed = [Literal.FromNumber(3), Literal.FromNumber(-7)];

        ClauseSet shrunk = await new Shrinker(clauses, HasBothInOneClause, TimeSpan.MaxValue).ShrinkAsync();

        Assert.Equal(needed, Assert.Single(shrunk.ToArrays()).Order());

        Task<bool> HasBothInOneClause(ClauseSet candidate) =>
            Task.FromResult(candidate.ToArrays().Any(clause => needed.All(clause.Contains)));
    }
}
