using SatCluster.Solver.Engines;
using SatCluster.Solver.Engines.Cdcl;
using SatCluster.Solver.Engines.Cdcl.Deciding;
using SatCluster.Solver.Engines.Cdcl.Learning;
using SatCluster.Solver.Engines.Cdcl.Preprocessing;
using SatCluster.Solver.Engines.Cdcl.State;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;
using SatCluster.Solver.Parallelism.Sharing;
using SatCluster.Support;
using static SatCluster.Solver.Formulas.Clauses.Literal;
using static SatCluster.Support.RandomClauses;

namespace SatCluster.Solver.Tests.Engines.Cdcl;

public sealed class ClauseImporterTests
{
    private readonly ClauseHub _hub = new(workers: 3);

    [Theory]
    [InlineData(new[] { -1, 5, 6 }, 4, 0)]
    [InlineData(new[] { 1, -2, -3 }, 4, 0)]
    [InlineData(new[] { -1, -2, 5 }, 2, 5)]
    [InlineData(new[] { -1, -2, 4 }, 2, 4)]
    [InlineData(new[] { -4, -1, -3 }, 3, -4)]
    [InlineData(new[] { 5 }, 0, 5)]
    public void An_import_goes_back_only_to_where_it_implies_a_literal(int[] clause, int level, int implied)
    {
        using EngineState state = Load(FromDimacs([1, 2, 3, 4, 5, 6]), out WorkerExchange exchange);
        for (int variable = 1; variable <= 4; variable++)
        {
            state.Trail.Decide(state.Variables.ToInner(FromNumber(variable)));
            state.Propagator.Propagate();
        }

        Import(state, exchange, clause, id: 1);

        Assert.Equal(level, state.Trail.Level);
        Assert.Equal(implied == 0 ? [] : [FromNumber(implied)], Outer(state, state.Trail.Literals[level..]));
    }

    [Fact]
    public void An_equivalence_is_shared_and_a_clause_with_its_removed_variable_is_still_used()
    {
        ClauseSet formula = FromDimacs([-1, 2], [1, -2], [2, 3, 4], [2, 3, -4]);
        using EngineState state = Load(formula, out WorkerExchange exchange);
        long id = state.Proof.Resolve([FromNumber(2), FromNumber(3)], state.Arena.At(2), state.Arena.At(3));
        new Simplifier(state, isCautious: false).Substitute();
        exchange.Advance(ticks: 0, roundTicks: 0);
        var reader = ExchangeOf(2);
        List<string> shared = [];
        while (reader.TryImport(out ReadOnlySpan<Literal> clause, out _, out _))
            shared.Add(string.Join(' ', clause.ToArray()));
        state.Collector.Tidy();

        Import(state, exchange, [2, 3], id);

        Assert.Equal(["2 -1", "-2 1"], shared);
        Literal[] added = Outer(state, state.Arena[state.Arena.All[^1]].Literals);
        Assert.Equal([FromNumber(1), FromNumber(3)], added.Order());
    }

    [Fact]
    public void An_import_that_no_conflict_uses_goes_long_before_a_clause_of_its_own()
    {
        using EngineState state = Load(FromDimacs([1, 2, 3, 4, 5, 6]), out WorkerExchange exchange);
        var tiers = new GlueTiers(state, new Decider(state));
        var reducer = new ClauseReducer(state, tiers);
        Import(state, exchange, [1, 2, 3], id: 1);
        Import(state, exchange, [4, 5, 6], id: 1);
        tiers.NoteUse(state.Arena[state.Arena.All[^1]]);

        for (int reductions = 0; reductions < 3; reductions++)
            reducer.Reduce();

        Assert.Equal(2, state.Arena.Count);
        Assert.Contains(FromNumber(4), Outer(state, state.Arena[state.Arena.All[^1]].Literals));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(16)]
    public void Workers_begin_a_common_list_at_evenly_spread_places(int workers) => Assert.Equal(
        Enumerable.Range(0, workers).Select(place => place * 1600 / workers),
        Enumerable.Range(0, workers).Select(worker => new EngineOptions().ForWorker(worker).StartAmong(1600)).Order());

    [Fact]
    public void Engines_that_share_in_short_turns_give_only_answers_with_a_model_or_a_proof()
    {
        (long imports, HashSet<Verdict> verdicts) = (0, []);
        for (int seed = 0; seed < 400; seed++)
        {
            var random = new Random(seed);
            (ClauseSet formula, ClauseHub hub) = (EngineCases.Formula(random), new ClauseHub(workers: 3));
            var log = new CheckingProofLog(formula);
            WorkerExchange[] exchanges =
                [.. Enumerable.Range(0, 3).Select(index => new WorkerExchange(index, hub, SharingPolicy.Whole, log))];
            CdclSolver[] solvers = Array.ConvertAll(exchanges, exchange =>
            {
                // One log cannot tell the variables that one engine adds from another's.
                EngineOptions options = EngineCases.Options(random);
                options = options with { Techniques = options.Techniques & ~(Techniques.Factor | Techniques.Gauss) };
                return new CdclSolver(formula, options, new MemoryBudget(), log, exchange);
            });
            for (int turn = 0; turn < 60; turn++)
            {
                Literal[] assumptions = Literals(random, formula.VariableCount, turn % 7 == 0 ? random.Next(4) : 0);
                Answer answer = solvers[turn % 3].Solve(assumptions, random.Next(2000), CancellationToken.None);
                exchanges[turn % 3].Advance(ticks: 0, roundTicks: 0);
                EngineCases.AssertHolds(answer, formula, assumptions, log);
                verdicts.Add(answer.Verdict);
            }

            imports += solvers.Sum(solver => solver.Statistics.ImportedClauses);
            Array.ForEach(solvers, solver => solver.Dispose());
        }

        Assert.Equal(3, verdicts.Count);
        Assert.InRange(imports, 10_000, long.MaxValue);
    }

    private static Literal[] Outer(EngineState state, ReadOnlySpan<Literal> inner) =>
        Array.ConvertAll(inner.ToArray(), state.Variables.ToOuter);

    private EngineState Load(ClauseSet formula, out WorkerExchange exchange)
    {
        exchange = ExchangeOf(0);
        var state = new EngineState(
            formula.VariableCount, new EngineOptions(), new MemoryBudget(), new CheckingProofLog(formula), exchange);
        new ClauseLoader(state, formula).LoadFormula();
        state.Collector.Tidy();
        return state;
    }

    private void Import(EngineState state, WorkerExchange exchange, int[] clause, long id)
    {
        var sender = ExchangeOf(1);
        sender.Export(Array.ConvertAll(clause, FromNumber), glue: 2, id);
        sender.Advance(ticks: 0, roundTicks: 0);
        var decider = new Decider(state);
        decider.Synchronize();
        new ClauseImporter(state, decider, exchange).Import();
    }

    private WorkerExchange ExchangeOf(int worker, CheckingProofLog? log = null) =>
        new(worker, _hub, SharingPolicy.Cubes, log);
}
