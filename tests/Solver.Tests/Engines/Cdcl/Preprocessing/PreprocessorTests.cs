using SatCluster.Solver.Engines;
using SatCluster.Solver.Engines.Cdcl;
using SatCluster.Solver.Engines.Cdcl.Preprocessing;
using SatCluster.Solver.Engines.Cdcl.State;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;
using SatCluster.Support;

namespace SatCluster.Solver.Tests.Engines.Cdcl.Preprocessing;

public sealed class PreprocessorTests
{
    [Fact]
    public void Models_extend_and_proofs_hold_under_frozen_assumptions()
    {
        int shrunk = 0;
        for (int seed = 0; seed < 1500; seed++)
        {
            var random = new Random(seed);
            ClauseSet formula = EngineCases.Formula(random);
            Literal[] assumptions = RandomClauses.Literals(random, formula.VariableCount, random.Next(4));
            EngineOptions options = EngineCases.Options(random);
            var log = new CheckingProofLog(formula);

            Simplification simplified =
                Preprocessor.Run(formula, assumptions, options, new MemoryBudget(), log, default);
            log.ForgetPrivateVariables();
            using var solver = new CdclSolver(simplified.Clauses, options, new MemoryBudget(), log, null);
            Answer answer = solver.Solve(assumptions, 2_000_000, CancellationToken.None);
            if (answer.Model is not null)
                simplified.Extension.Extend(answer.Model);

            EngineCases.AssertHolds(answer, formula, assumptions, log);
            shrunk += simplified.Clauses.LiteralCount < formula.LiteralCount ? 1 : 0;
        }

        Assert.InRange(shrunk, 1000, 1500);
    }

    [Fact]
    public void The_reconstruction_stack_counts_against_the_memory_limit_while_its_engine_lives()
    {
        var memory = new MemoryBudget(limit: 100_000);
        Literal[] clause = [Literal.FromNumber(1), Literal.FromNumber(2)];

        using (var state = new EngineState(2, new EngineOptions(), memory, log: null))
        {
            Assert.Throws<MemoryLimitException>(() =>
            {
                for (int count = 0; count < 10_000; count++)
                    state.Extension.Add(clause, id: 0);
            });
        }

        Assert.Equal(0, memory.Used);
    }
}
