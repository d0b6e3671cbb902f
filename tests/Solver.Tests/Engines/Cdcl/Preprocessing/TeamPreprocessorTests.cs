using SatCluster.Solver.Engines;
using SatCluster.Solver.Engines.Cdcl;
using SatCluster.Solver.Engines.Cdcl.Preprocessing;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Jobs.Drivers;
using SatCluster.Solver.Memory;
using SatCluster.Support;

namespace SatCluster.Solver.Tests.Engines.Cdcl.Preprocessing;

public sealed class TeamPreprocessorTests
{
    private const int Blocks = 1000;
    private const int VariablesInBlock = 30;

    [Fact]
    public void Models_extend_and_proofs_hold_when_threads_simplify_parts()
    {
        (int shrunk, HashSet<Verdict> verdicts) = (0, []);
        for (int seed = 0; seed < 1000; seed++)
        {
            var random = new Random(seed);
            ClauseSet formula = EngineCases.Formula(random);
            Literal[] assumptions = RandomClauses.Literals(random, formula.VariableCount, random.Next(4));
            EngineOptions options = EngineCases.Options(random);
            (var log, var memory) = (new CheckingProofLog(formula), new MemoryBudget());
            var team = new ThreadTeam(random.Next(2, 6), work => Task.Run(work));

            Simplification simplified =
                new TeamPreprocessor(team, options, memory, log, default).Run(formula, assumptions, phases: null);
            Assert.Equal(0, memory.Used);
            log.ForgetPrivateVariables();
            using var solver = new CdclSolver(simplified.Clauses, options, memory, log, null);
            Answer answer = solver.Solve(assumptions, 2_000_000, CancellationToken.None);
            if (answer.Model is not null)
                simplified.Extension.Extend(answer.Model);

            EngineCases.AssertHolds(answer, formula, assumptions, log);
            verdicts.Add(answer.Verdict);
            shrunk += simplified.Extension.Count > 0 ? 1 : 0;
        }

        Assert.Superset(new HashSet<Verdict> { Verdict.Satisfiable, Verdict.Unsatisfiable }, verdicts);
        Assert.InRange(shrunk, 200, 1000);
    }

    [Fact]
    public void A_chain_of_blocks_falls_into_parts_unless_it_is_shuffled()
    {
        ClauseSet chain = Chain();

        var ordered = Partition.Of(chain, 8, mostOnBorders: 0.25, default);
        var shuffled = Partition.Of(StructuredClauses.Shuffled(new Random(1), chain), 8, mostOnBorders: 0.25, default);

        Assert.Equal((8, 1), (ordered.Count, shuffled.Count));
        Assert.InRange(ordered.BorderOf(3).Count, 1, 4 * VariablesInBlock);
        Assert.Equal(chain.Count, Enumerable.Range(0, 8).Sum(part => ordered.ClausesOf(part, false, default).Count));
    }

    [Fact]
    public void Simulated_workers_preprocess_a_large_formula_sooner_than_one()
    {
        var formula = new Formula(Chain());
        var options = new SolveOptions { Deterministic = true, Workers = 1 };

        SolveResult alone = SatSolver.Solve(formula, options);
        SolveResult together = SatSolver.Solve(formula, options with { Workers = 4 });

        Assert.Equal((Verdict.Satisfiable, Verdict.Satisfiable), (alone.Verdict, together.Verdict));
        Assert.InRange(together.Makespan!.Value, together.Ticks / 4, (long)(0.7 * alone.Makespan!.Value));
    }

    [Fact]
    public void The_first_failure_of_a_part_reaches_the_caller_after_all_have_ended()
    {
        int ended = 0;
        Func<long> fine = () => Interlocked.Increment(ref ended), failing = () => throw new MemoryLimitException(1);

        Assert.Throws<MemoryLimitException>(() => new ThreadTeam(3, _ => { }).Run([failing, fine, fine]));
        Assert.Equal(2, ended);
    }

    /// <summary>Easy random blocks, each over its own variables and those of the next.</summary>
    private static ClauseSet Chain()
    {
        var random = new Random(7);
        return RandomClauses.ToClauseSet(
            (Blocks + 1) * VariablesInBlock,
            Enumerable.Range(0, Blocks).SelectMany(block =>
                StructuredClauses.KSat(random, 2 * VariablesInBlock, 80).ToArrays().Select(clause =>
                    Array.ConvertAll(clause, literal => new Literal(literal.Code + (2 * block * VariablesInBlock))))));
    }
}
