using SatCluster.Solver.Engines;
using SatCluster.Solver.Engines.Cdcl;
using SatCluster.Solver.Engines.Cdcl.Preprocessing;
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
}
