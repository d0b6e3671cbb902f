using SatCluster.Solver.Engines;
using SatCluster.Solver.Engines.Lookahead;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Memory;
using SatCluster.Solver.Parallelism.Protocol;
using SatCluster.Solver.Parallelism.Workers;
using SatCluster.Support;
using static SatCluster.Support.RandomClauses;

namespace SatCluster.Solver.Tests.Engines.Lookahead;

public sealed class LookaheadEngineTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    [InlineData(128)]
    public void Small_formulas_under_assumptions_get_the_answer_of_brute_force(int candidates)
    {
        for (int seed = 0; seed < 600; seed++)
        {
            var random = new Random(seed);
            int variables = random.Next(1, 17);
            ClauseSet clauses = seed % 2 == 0 ? Mixed(random, variables) : StructuredClauses.Any(random, variables);
            Literal[] assumptions =
                [.. Literals(random, clauses.VariableCount, random.Next(4)).DistinctBy(literal => literal.Variable)];

            Verdict verdict = SolveAndCheck(clauses, assumptions, candidates, logs: seed % 3 > 0).Verdict;

            Assert.Equal(BruteForce.IsSatisfiable(clauses, assumptions), verdict == Verdict.Satisfiable);
        }
    }

    [Fact]
    public void Larger_formulas_get_a_checked_model_or_proof_and_the_same_verdict_without_one()
    {
        HashSet<Verdict> seen = [];
        for (int seed = 0; seed < 150; seed++)
        {
            var random = new Random(seed);
            int variables = random.Next(40, 160);
            ClauseSet clauses = (seed % 3) switch
            {
                0 => StructuredClauses.KSat(random, variables, (int)(4.26 * variables)),
                1 => StructuredClauses.KSat(random, variables / 4, (int)(9.9 * (variables / 4)), width: 4),
                _ => StructuredClauses.Any(random, variables / 4),
            };

            Verdict proved = SolveAndCheck(clauses, [], 128, logs: true).Verdict;

            Assert.Equal(proved, SolveAndCheck(clauses, [], 128, logs: false).Verdict);
            seen.Add(proved);
        }

        Assert.Equal(2, seen.Count);
    }

    [Fact]
    public void The_polarised_rule_answers_with_no_look()
    {
        using LookaheadEngine engine = AtRoot(FromDimacs([1, -2, -3], [2, -1, -3], [3, -1, -2], [1, 2, 3]));

        Assert.Equal([true, true, true], engine.Examine(default).Answer.Model!);
    }

    [Fact]
    public void The_cut_rule_spares_the_branches_of_independent_satisfiable_parts()
    {
        List<int[]> clauses = [[201, 202], [201, -202], [-201, 202], [-201, -202]];
        for (int first = 1; first < 200; first += 2)
            clauses.AddRange([first, first + 1], [-first, -first - 1], [first, first + 1], [-first, -first - 1]);
        using LookaheadEngine engine = AtRoot(FromDimacs([.. clauses]), candidates: 1);

        Assert.Equal(Verdict.Unsatisfiable, engine.Conclude(default).Answer.Verdict);
    }

    [Fact]
    public void Double_lookahead_refutes_where_no_single_literal_fails()
    {
        int[][] everySign =
            [[1, 2, 3], [1, 2, -3], [1, -2, 3], [1, -2, -3], [-1, 2, 3], [-1, 2, -3], [-1, -2, 3], [-1, -2, -3]];
        using LookaheadEngine engine = AtRoot(FromDimacs(everySign));

        Assert.Equal(Verdict.Unsatisfiable, engine.Conclude(default).Answer.Verdict);
    }

    private static LookaheadEngine AtRoot(ClauseSet clauses, int candidates = 128)
    {
        var engine = new LookaheadEngine(clauses, candidates, new MemoryBudget(), log: null, default);
        engine.Decide(Literal.None);
        return engine;
    }

    private static Answer SolveAndCheck(ClauseSet clauses, Literal[] assumptions, int candidates, bool logs)
    {
        CheckingProofLog? log = logs ? new CheckingProofLog(clauses) : null;
        Pacing pacing = Pacing.Forced with { Candidates = candidates };
        var problem =
            new SearchProblem(clauses, assumptions, 0, new EngineOptions(), pacing) { Procedure = Engine.Lookahead };
        using var search = new CubeSearch(problem, 0, new MemoryBudget(), log, hub: null, default);
        search.Begin([]);
        Answer answer = Answer.Unknown;
        while (answer.Verdict == Verdict.Unknown)
            answer = search.Step(mustSplit: false, default);

        if (answer.Model is { } model)
            Assert.True(clauses.FindFalsified(model) < 0 && assumptions.All(literal => literal.IsTrueIn(model)));
        else
            Assert.All(answer.Refutation!.Literals, literal => Assert.Contains(~literal, assumptions));
        Assert.True(answer.Refutation is null || log is null || log.Proves(answer.Refutation));
        Assert.Equal(0, search.Statistics.Conflicts);
        return answer;
    }
}
