using System.Numerics;
using SatCluster.Solver.Engines;
using SatCluster.Solver.Enumeration.Counting;
using SatCluster.Solver.Enumeration.Listing;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Jobs.Drivers;
using SatCluster.Solver.Memory;
using SatCluster.Solver.Parallelism.Protocol;
using SatCluster.Solver.Tests.Formulas;
using SatCluster.Support;
using static SatCluster.Support.Enumerator;

namespace SatCluster.Solver.Tests.Enumeration;

public sealed class EnumerationJobTests
{
    private static readonly SolveOptions ShortLeases = new() { Workers = 3, CubeTicks = 2000 };

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void Models_and_counts_equal_brute_force(int workers)
    {
        var random = new Random(workers);
        for (int round = 0; round < 400; round++)
        {
            var sample = new EnumerationCase(random);
            SolveOptions options = sample.Options with { Workers = workers };

            Assert.Equal(sample.Models, List(sample.Formula, options).Order(StringComparer.Ordinal));
            Assert.Equal(sample.Models.Length, Count(sample.Formula, options));
        }
    }

    [Fact]
    public void Formulas_that_need_the_engine_have_the_models_that_solving_each_assignment_finds()
    {
        var random = new Random(5);
        for (int round = 0; round < 6; round++)
        {
            var formula = new Formula(StructuredClauses.Planted(random, 110, 420));
            int expected = Enumerable.Range(0, 32)
                .Select(bits => Enumerable.Range(1, 5).Select(n => ((2 * bits) >> n) % 2 > 0 ? n : -n))
                .Select(cube => SatSolver.Solve(formula, new SolveOptions { Workers = 1, Assumptions = [.. cube] }))
                .Count(result => result.Verdict == Verdict.Satisfiable);
            SolveOptions options = ShortLeases with { Projection = [1, 2, 3, 4, 5] };

            Assert.Equal(expected, List(formula, options).Count);
            Assert.Equal(expected, Count(formula, options));
        }
    }

    [Fact]
    public void Counting_agrees_with_listing_beyond_the_reach_of_brute_force()
    {
        var random = new Random(6);
        for (int round = 0; round < 10; round++)
        {
            var formula = new Formula(StructuredClauses.Planted(random, 50, 235));
            List<string> models = List(formula, ShortLeases);

            Assert.Equal(models.Count, models.Distinct().Count());
            Assert.Equal(models.Count, Count(formula, ShortLeases with { MemoryLimit = 8 << 20 }));
        }
    }

    [Fact]
    public void Parts_that_are_loosely_joined_count_the_same_however_they_are_shared()
    {
        var random = new Random(8);
        for (int round = 0; round < 40; round++)
        {
            // Clauses over neighbouring variables: narrow, with implied variables and components at every level.
            var builder = new FormulaBuilder();
            for (int clause = 0; clause < 170; clause++)
            {
                int first = random.Next(63);
                builder.AddClause([.. Enumerable.Range(first + 1, 8).OrderBy(_ => random.Next()).Take(3)
                    .Select(variable => random.Next(2) == 0 ? variable : -variable)]);
            }

            Formula formula = builder.Build();

            SolveOptions options = ShortLeases with { CubeTicks = 1 << round % 12 };
            Assert.Equal(CountBySweep(formula.Clauses), Count(formula, options));
        }
    }

    [Fact]
    public void Variables_of_no_clause_double_the_count_however_they_are_numbered()
    {
        Formula formula = FormulaText.Read("p cnf 100000 1\n7 -90000 0\n");

        Assert.Equal(new BigInteger(3) << 99_998, Count(formula, ShortLeases));
        Assert.Equal(BigInteger.One << 99_997, Count(formula, ShortLeases with { Assumptions = [-7, 500] }));
        Assert.Equal(0, Count(formula, ShortLeases with { Assumptions = [500, -500] }));
        SolveOptions projected = ShortLeases with { Projection = [90_000, 600, 500], Assumptions = [-7, 500] };
        Assert.Equal(2, Count(formula, projected));
        Assert.Equal(["100", "110"], List(formula, projected).Order(StringComparer.Ordinal));
    }

    [Fact]
    public void Independent_parts_multiply()
    {
        var random = new Random(7);
        var builder = new FormulaBuilder(60 * 12);
        BigInteger expected = 1;
        for (int part = 0; part < 60; part++)
        {
            var piece = new Formula(StructuredClauses.Planted(random, 12, 24));
            expected *= BruteForce.Models(piece.Clauses).Count();
            for (int index = 0; index < piece.ClauseCount; index++)
            {
                builder.AddClause([.. piece.Clauses[index].ToArray().Select(piece.Names.ToDimacs)
                    .Select(literal => literal + (12 * part * Math.Sign(literal)))]);
            }
        }

        Assert.Equal(expected, Count(builder.Build(), ShortLeases));
    }

    [Fact]
    public void A_long_chain_has_a_Fibonacci_number_of_models()
    {
        var builder = new FormulaBuilder();
        (BigInteger previous, BigInteger expected) = (1, 2);
        for (int variable = 1; variable < 5000; variable++)
        {
            builder.AddClause(variable, variable + 1);
            (previous, expected) = (expected, previous + expected);
        }

        Assert.Equal(expected, Count(builder.Build(), ShortLeases));
    }

    [Fact]
    public void A_limit_gives_exactly_that_many_different_models()
    {
        List<string> models = List(FormulaText.Read("p cnf 80 1\n1 2 0\n"), ShortLeases with { Limit = 1234 });

        Assert.Equal((1234, 1234), (models.Count, models.Distinct().Count()));
    }

    [Fact]
    public void Cancelling_ends_a_search_that_finds_nothing()
    {
        var formula = new Formula(RandomClauses.Pigeonhole(16));
        using var stop = new CancellationTokenSource(50);

        SolveResult result = SatSolver.Solve(formula, ShortLeases with { Kind = JobKind.List }, stop.Token);

        Assert.Equal((StopCause.Cancelled, null), (result.StopCause, result.Count));
    }

    [Fact]
    public void A_failure_to_print_the_last_models_is_not_lost()
    {
        SolveOptions options = ShortLeases with { Kind = JobKind.List, Limit = 1 };
        var driver = new ThreadsDriver { Output = _ => throw new IOException() };

        Assert.Throws<IOException>(() => Job.Run(FormulaText.Read("p cnf 9 0\n"), options, driver, null, default));
    }

    [Fact]
    public void The_memory_limit_is_no_answer()
    {
        SolveOptions options = ShortLeases with { Kind = JobKind.List, MemoryLimit = 1000 };

        SolveResult result = SatSolver.Solve(new Formula(RandomClauses.Pigeonhole(8)), options);

        Assert.Equal((StopCause.MemoryLimit, null), (result.StopCause, result.Count));
    }

    [Fact]
    public void A_full_cache_forgets_old_counts_and_never_confuses_them()
    {
        var cache = new ComponentCache(100_000, new MemoryBudget());
        for (int key = 0; key < 20_000; key++)
            cache.Add(BitConverter.GetBytes(key), new BigInteger(key) << 70);

        var kept = new List<(int Key, BigInteger Count)>();
        for (int key = 19_999; key >= 0; key--)
        {
            if (cache.TryGet(BitConverter.GetBytes(key), out BigInteger count))
                kept.Add((key, count));
        }

        Assert.All(kept, entry => Assert.Equal(new BigInteger(entry.Key) << 70, entry.Count));
        Assert.InRange(kept.Count, 100, 2000);
    }

    [Fact]
    public void The_audit_refuses_a_later_model_that_falsifies_a_clause()
    {
        ClauseSet clauses = RandomClauses.FromDimacs([1, 2, 3], [-1, 2]);
        foreach (bool[] wrong in new bool[][] { [false, false, false], [true, false, true] })
        {
            var audit = new ModelAudit(new Occurrences(clauses, new TickMeter(CancellationToken.None)));
            audit.Check([true, true, false]);
            audit.Check([false, true, false]);

            Assert.Throws<InvalidOperationException>(() => audit.Check(wrong));
        }
    }

    /// <summary>Counts, for each assignment of the last eight variables, the ways to reach it.</summary>
    private static BigInteger CountBySweep(ClauseSet clauses)
    {
        ILookup<int, Literal[]> byLast = Enumerable.Range(0, clauses.Count)
            .Select(index => clauses[index].ToArray()).ToLookup(clause => clause.Max().Variable.Index);
        var ways = new BigInteger[256];
        ways[0] = 1;
        for (int last = 0; last < clauses.VariableCount; last++)
        {
            ways = [.. Enumerable.Range(0, 256).Select(window => byLast[last].All(clause => clause.Any(literal =>
                ((window >> (last - literal.Variable.Index)) & 1) == 1 != literal.IsNegative))
                ? ways[window >> 1] + ways[128 + (window >> 1)]
                : 0)];
        }

        return ways.Aggregate(BigInteger.Add);
    }
}
