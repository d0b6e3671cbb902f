using SatCluster.Solver.Engines;
using SatCluster.Solver.Engines.Classes;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Support;
using static SatCluster.Solver.Formulas.Clauses.Literal;
using static SatCluster.Support.RandomClauses;

namespace SatCluster.Solver.Tests.Engines.Classes;

public sealed class ClassTests
{
    [Fact]
    public void Classes_agree_with_their_definitions()
    {
        for (int seed = 0; seed < 3000; seed++)
        {
            ClauseSet clauses = NearAClass(new Random(seed));
            Assert.Equal(ClassesByDefinition(clauses, []), Classifier.Classify(clauses).Names());
        }
    }

    [Fact]
    public void Answers_agree_with_brute_force_and_come_with_a_model_or_a_proof()
    {
        var seen = new HashSet<(string, Verdict)>();
        for (int seed = 0; seed < 6000; seed++)
        {
            var random = new Random(seed);
            ClauseSet clauses = NearAClass(random);
            Literal[] assumptions =
                [.. Literals(random, clauses.VariableCount, random.Next(3)).DistinctBy(literal => literal.Variable)];
            var log = new CheckingProofLog(clauses);
            ClassAnswer? result = ClassSolver.TrySolve(clauses, assumptions, log);
            string[] classes = ClassesByDefinition(clauses, assumptions);
            if (result is null)
            {
                Assert.Empty(classes);
                continue;
            }

            seen.Add((result.Method, result.Answer.Verdict));
            Assert.Contains(result.Method, classes.Append("trivial"));
            Answer unlogged = ClassSolver.TrySolve(clauses, assumptions, log: null)!.Answer;
            Assert.Equal(result.Answer.Refutation?.Literals, unlogged.Refutation?.Literals);
            if (result.Answer.Refutation is { } refutation)
            {
                Literal[] failed = [.. refutation.Literals.Select(literal => ~literal)];
                Assert.True(log.Proves(refutation));
                Assert.Subset(assumptions.ToHashSet(), failed.ToHashSet());
                Assert.False(BruteForce.IsSatisfiable(clauses, failed));
            }
            else
            {
                Assert.Equal(-1, clauses.FindFalsified(result.Answer.Model));
                Assert.All(assumptions, literal => Assert.True(literal.IsTrueIn(result.Answer.Model)));
            }
        }

        // Seven methods with two verdicts each, but a polarised formula is never unsatisfiable.
        Assert.Equal(12, seen.Count);
    }

    [Fact]
    public void Only_the_assumptions_that_matter_are_named()
    {
        ClassAnswer result =
            ClassSolver.TrySolve(FromDimacs([1, 2], [3, 4]), [FromNumber(-3), FromNumber(-1), FromNumber(-2)], null)!;
        Assert.Equal([FromNumber(1), FromNumber(2)], result.Answer.Refutation!.Literals);
        Assert.Equal(("trivial", 1), (result.Method, result.Answer.Refutation.Id));
    }

    [Fact]
    public void Contradictory_assumptions_give_a_tautology_and_log_nothing()
    {
        ClauseSet clauses = Pigeonhole(3);
        var log = new CheckingProofLog(clauses);
        var refutation = ClassSolver.TrySolve(clauses, [FromNumber(2), FromNumber(-2)], log)!.Answer.Refutation!;
        Assert.Equal([FromNumber(2), FromNumber(-2)], refutation.Literals.Order());
        Assert.Equal((0, 0), (refutation.Id, log.Clock));
    }

    [Fact]
    public void An_empty_clause_is_found_in_a_formula_of_no_class()
    {
        ClassAnswer result = ClassSolver.TrySolve(FromDimacs([1, 2, 3], [-1, -2, -3], []), [], null)!;
        Assert.Equal(
            ("trivial", 3, 0), (result.Method, result.Answer.Refutation!.Id, result.Answer.Refutation.Literals.Length));
    }

    [Fact]
    public void A_general_formula_is_rejected_from_a_small_part_of_it()
    {
        ClauseSet clauses = Uniform(new Random(1), variables: 200, clauses: 100_000);
        var meter = new TickMeter(CancellationToken.None);
        Assert.Null(Classifier.FindRenaming(new Residual(clauses, meter), meter));
        Assert.InRange(meter.Ticks, 1, clauses.Count / 10);
    }

    [Theory]
    [InlineData("horn")]
    [InlineData("2-sat")]
    [InlineData("renamable-horn")]
    public void Long_chains_are_refuted_with_linear_effort(string method)
    {
        ClauseSet tenth = Chain(method, 10_000);
        ClassAnswer small = ClassSolver.TrySolve(tenth, [], new CheckingProofLog(tenth))!;
        ClauseSet clauses = Chain(method, 100_000);
        var log = new CheckingProofLog(clauses);
        ClassAnswer large = ClassSolver.TrySolve(clauses, [], log)!;
        Assert.Equal(method, large.Method);
        Assert.True(log.Proves(large.Answer.Refutation!));
        Assert.InRange(large.Ticks, small.Ticks, 11 * small.Ticks);
    }

    [Fact]
    public void Many_choices_that_fail_late_do_not_make_two_sat_quadratic()
    {
        // Each of the first variables, if false, sets off the same long chain and fails only at its end.
        const int size = 5000;
        IEnumerable<int[]> triggers = Enumerable.Range(1, size).Select(variable => new[] { variable, size + 1 });
        IEnumerable<int[]> chain =
            Enumerable.Range(size + 1, size).Select(variable => new[] { -variable, variable + 1 });
        ClauseSet clauses = FromDimacs([.. triggers, .. chain, [-(size + 1) - size, -2 * size]]);
        ClassAnswer result = ClassSolver.TrySolve(clauses, [], null)!;
        Assert.Equal(("2-sat", -1), (result.Method, clauses.FindFalsified(result.Answer.Model)));
        Assert.InRange(result.Ticks, 1, 50 * clauses.LiteralCount);
    }

    [Fact]
    public void Solving_can_be_cancelled() =>
        Assert.Throws<OperationCanceledException>(
            () => ClassSolver.TrySolve(Pigeonhole(3), [], null, new CancellationToken(true)));

    private static ClauseSet Chain(string method, int length)
    {
        IEnumerable<int[]> links =
            Enumerable.Range(1, length - 1).Select(variable => new[] { -variable, variable + 1 });
        int[][] ends = [[1, length + 1], [1, -length - 1], [-length, length + 2], [-length, -length - 2]];
        if (method == "2-sat")
            return FromDimacs([.. ends, .. links]);

        links = Enumerable.Range(1, length - 2).Select(variable => new[] { -variable, -variable - 1, variable + 2 });
        int[][] horn = [[1], [2], .. links, [-length]];
        return FromDimacs(method == "horn"
            ? horn
            : [.. horn.Select(clause => clause.Select(literal => literal % 2 == 0 ? -literal : literal).ToArray())]);
    }

    /// <summary>
    /// Binary or disguised Horn clauses, with repeats and tautologies, and now and then a stray clause.
    /// </summary>
    private static ClauseSet NearAClass(Random random)
    {
        int variables = random.Next(2, 9);
        int kind = random.Next(5);
        int flips = kind switch { 0 => 0, 1 => -1, _ => random.Next() };
        return ToClauseSet(variables, Enumerable.Range(0, random.Next(4 * variables)).Select(_ => Clause()));

        Literal[] Clause()
        {
            if (random.Next(40) == 0)
                return Literals(random, variables, random.Next(12));

            Literal[] clause =
                Literals(random, variables, random.Next(12) == 0 ? 1 : kind == 2 ? 2 : random.Next(2, 5));
            for (int at = 1; at < clause.Length && kind != 2; at++)
                clause[at] = clause[at].Variable.WithValue(((flips >> clause[at].Variable.Index) & 1) != 0);
            return clause;
        }
    }

    private static string[] ClassesByDefinition(ClauseSet clauses, Literal[] assumptions)
    {
        Literal[][] sets = [.. Enumerable.Range(0, clauses.Count)
            .Select(index => clauses[index].ToArray())
            .Where(clause => !clause.Any(literal => assumptions.Contains(literal) || clause.Contains(~literal)))
            .Select(clause => clause.Except(assumptions.Select(literal => ~literal)).ToArray())];
        (string Name, bool Holds)[] classes =
        [
            ("positive", sets.All(clause => clause.Any(literal => !literal.IsNegative))),
            ("negative", sets.All(clause => clause.Any(literal => literal.IsNegative))),
            ("horn", IsHornAfter(0)),
            ("dual-horn", IsHornAfter(-1)),
            ("renamable-horn", Enumerable.Range(0, 1 << clauses.VariableCount).Any(IsHornAfter)),
            ("2-sat", sets.All(clause => clause.Length <= 2)),
        ];
        return [.. classes.Where(entry => entry.Holds).Select(entry => entry.Name)];

        bool IsHornAfter(int flips) =>
            sets.All(clause =>
                clause.Count(literal => literal.IsNegative == (((flips >> literal.Variable.Index) & 1) != 0)) <= 1);
    }
}
