using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Support;
using SatCluster.Tester;

namespace SatCluster.Cluster.Tests.Tester;

public class OracleTests
{
    private static readonly Literal First = Literal.FromNumber(1);

    [Theory]
    [InlineData(2)]
    [InlineData(Oracle.BruteForceVariables + 1)]
    public void Only_assumptions_that_really_fail_are_accepted(int last)
    {
        ClauseSet clauses = RandomClauses.FromDimacs([-1, last], [-1, -last]);
        var oracle = new Oracle(cadical: null);
        oracle.CheckRefutation(clauses, [First], [First], default);
        Assert.Throws<FaultException>(() => oracle.CheckRefutation(clauses, [First], [], default));
        Assert.Throws<FaultException>(() => oracle.CheckRefutation(clauses, [], [First], default));
    }

    [Fact]
    public void A_model_must_satisfy_clauses_and_assumptions()
    {
        ClauseSet clauses = RandomClauses.FromDimacs([1, 2]);
        Oracle.CheckModel(clauses, [First], [true, false]);
        Assert.Throws<FaultException>(() => Oracle.CheckModel(clauses, [], [false, false]));
        Assert.Throws<FaultException>(() => Oracle.CheckModel(clauses, [First], [false, true]));
    }
}
