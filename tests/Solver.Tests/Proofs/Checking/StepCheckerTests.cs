using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;
using SatCluster.Solver.Proofs;
using SatCluster.Solver.Proofs.Checking.RealTime;
using SatCluster.Support;

namespace SatCluster.Solver.Tests.Proofs.Checking;

public sealed class StepCheckerTests : IDisposable
{
    private static readonly ClauseSet Formula = RandomClauses.FromDimacs([1, 2], [-1, 2], [-2, 3], [1, 3, 4]);

    private readonly StepChecker _checker = CheckerOf(Formula);

    public void Dispose() => _checker.Dispose();

    [Theory]
    [InlineData(new[] { 1 }, new long[] { 1 }, "reach no conflict")]
    [InlineData(new int[0], new long[0], "reach no conflict")]
    [InlineData(new[] { 2 }, new long[] { 4, 1, 2 }, "neither unit nor false")]
    [InlineData(new[] { 2 }, new long[] { 1, 5 }, "does not hold")]
    [InlineData(new[] { -4 }, new long[] { -4 }, "reach no conflict")]
    public void A_step_that_does_not_follow_is_refused(int[] clause, long[] hints, string reason) =>
        Assert.Contains(reason, Assert.Throws<ProofException>(() => _checker.Add(Clause(clause), hints)).Message);

    [Fact]
    public void Another_checker_admits_a_clause_that_passed_in_any_order_and_no_other()
    {
        long id = _checker.Add(Clause(2, 4), [1, 2]);
        using StepChecker other = CheckerOf(Formula), stranger = CheckerOf(RandomClauses.FromDimacs([1, 2], [3, 4]));

        other.Add(Clause(3, 4), [other.Admit(Clause(4, 2), id), 3]);

        Assert.Throws<ProofException>(() => other.Admit(Clause(4), id));
        Assert.Throws<ProofException>(() => other.Admit(Clause(2, -4), id));
        Assert.Throws<ProofException>(() => other.Admit(Clause(1), 1));
        Assert.Throws<ProofException>(() => other.Admit([], 0));
        Assert.Throws<ProofException>(() => stranger.Admit(Clause(2, 4), id));
    }

    [Fact]
    public void A_new_variable_is_defined_against_all_its_clauses_and_stays_private()
    {
        long first = _checker.Add(Clause(5, 1), []), second = _checker.Add(Clause(5, -2), []);

        Assert.Throws<ProofException>(() => _checker.Add(Clause(-5, 2), [-first, 1]));
        Assert.Throws<ProofException>(() => _checker.Add(Clause(-5, 2), [-first, 1, -first, 1]));
        Assert.Throws<ProofException>(() => _checker.Add(Clause(-5, 4), [-first, -second]));
        long third = _checker.Add(Clause(-5, 2), [-first, 1, -second]);
        Assert.Throws<ProofException>(() => _checker.Admit(Clause(-5, 2), third));
    }

    [Fact]
    public void It_forgets_what_nobody_holds_and_so_stays_within_its_memory()
    {
        const int Variables = 1000;
        ClauseSet formula = RandomClauses.FromDimacs([1], [1, Variables]);
        using var checker = new StepChecker(Premises.AsRead(formula), new MemoryBudget(1 << 20));
        long held = checker.Add(Clause(1, 2), [1]), dropped = checker.Add(Clause(1, 3), [1]);
        checker.Register(new Holder(held));

        for (int step = 0; step < 400_000; step++)
        {
            checker.Add(Clause(1, 2 + (step % 500), 502 + (step / 1000)), [1]);
            checker.ForgetUnheld();
        }

        checker.Add(Clause(1, 2, 3), [held]);
        Assert.Throws<ProofException>(() => checker.Add(Clause(1, 2, 3), [dropped]));
    }

    [Fact]
    public void A_seal_holds_for_one_formula_and_one_simplification_of_it()
    {
        ClauseSet simplified = Premises.AsRead(Formula).Seal(RandomClauses.FromDimacs([2], [3]));
        var altered = new ClauseSet(3, Clause(2, -3), [0, 1, 2], 2, [simplified.IdOf(0), simplified.IdOf(1)]);

        Assert.True(Premises.AsRead(Formula).HasSealed(simplified));
        Assert.False(Premises.AsRead(Formula).HasSealed(altered));
        Assert.False(Premises.AsRead(RandomClauses.FromDimacs([1, 2], [3, 4])).HasSealed(simplified));
    }

    private static StepChecker CheckerOf(ClauseSet formula) => new(Premises.AsRead(formula), new MemoryBudget());

    private static Literal[] Clause(params int[] numbers) => Array.ConvertAll(numbers, Literal.FromNumber);

    private sealed class Holder(long id) : IClauseHolder
    {
        public void ListIds(Action<long> keep) => keep(id);
    }
}
