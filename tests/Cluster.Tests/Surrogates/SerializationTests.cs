using Microsoft.Extensions.DependencyInjection;
using Orleans.Serialization;
using SatCluster.Cluster.Tests.Hosting;
using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Solver.Engines;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Parallelism.GivenCubes;
using SatCluster.Solver.Parallelism.Protocol;
using SatCluster.Solver.Proofs;
using static SatCluster.Solver.Formulas.Clauses.Literal;

namespace SatCluster.Cluster.Tests.Surrogates;

/// <summary>Every message survives the trip to another machine, which one silo alone would never show.</summary>
public sealed class SerializationTests(SiloFixture fixture) : IClassFixture<SiloFixture>
{
    private static readonly Formula Sparse =
        new FormulaBuilder(9_000_000).AddClause(1, -5_000_000, 1).AddClause().AddClause(7).Build();

    [Fact]
    public void A_spec_keeps_every_option()
    {
        var options = new SolveOptions
        {
            Workers = 37,
            Timeout = TimeSpan.FromSeconds(1.5),
            MemoryLimit = 1L << 40,
            Strategy = Strategy.Portfolio,
            Preprocess = false,
            Engine = Engine.SolveRemLit,
            PurlLevel = 3,
            Seed = -4,
            Assumptions = [3, -8],
            ProofPath = "proof",
            ProofFormat = ProofFormat.BinaryDrat,
            Verify = true,
            Techniques = Techniques.Probe,
            ShortIntervals = true,
            ForceSplits = true,
            Split = "list",
            SplitVariables = [-2],
            CubeTicks = 1L << 33,
            CubesOnly = true,
            External = "peer",
            Deterministic = true,
            Latency = 12,
            MaxTicks = 1L << 34,
            FaultSeed = 0,
        };

        JobSpec copy = RoundTrip(new JobSpec("job", options));

        Assert.Equal(options.Assumptions, copy.Options.Assumptions);
        Assert.Equal(options.SplitVariables, copy.Options.SplitVariables);
        Assert.Equal(
            options, copy.Options with { Assumptions = options.Assumptions, SplitVariables = options.SplitVariables });
    }

    [Fact]
    public void A_result_keeps_every_field()
    {
        SolveResult result = SolveResult.Stopped(StopCause.Timeout) with
        {
            Verdict = Verdict.Satisfiable,
            Model = new Model(3, [2]),
            FailedAssumptions = [-4],
            Method = "cubes",
            Rules = [new("unit", 8), new("cut", 0)],
            Cubes = 5,
            ClosedShare = 0.25,
            TimeLeft = TimeSpan.FromHours(1),
            Ticks = 6,
            Makespan = 3,
            Count = "12",
            Elapsed = TimeSpan.FromSeconds(7),
            Statistics = new()
            {
                Conflicts = 1,
                Decisions = 2,
                Propagations = 3,
                ImportedUnits = 4,
                ImportedClauses = 5,
            },
        };

        SolveResult copy = RoundTrip(result);

        Assert.Equal([-1, 2, -3], copy.Model!);
        Assert.Equal([-4], copy.FailedAssumptions);
        Assert.Equal(result.Rules, copy.Rules);
        Assert.Equal(
            result,
            copy with { Model = result.Model, FailedAssumptions = result.FailedAssumptions, Rules = result.Rules });
    }

    [Fact]
    public void A_search_problem_keeps_its_clauses_and_their_ids()
    {
        var builder = new ClauseSetBuilder(keepIds: true);
        builder.Add([FromNumber(1), FromNumber(-3)], id: 1L << 40);
        builder.Add([FromNumber(2)], id: 9);
        var engine = new EngineOptions { Seed = 5, Techniques = Techniques.Walk, ShortIntervals = true };
        var pacing = new Pacing(1, 2, 3, 4, 5, 6, 7, IsRandomLike: true);
        var problem = new SearchProblem(builder.Build(4), [FromNumber(-4)], 12, engine, pacing)
        {
            Names = Sparse.Names,
            Plan = new SplitPlan
            {
                Heuristic = "list",
                Listed = [7],
                External = "peer",
                Guide = CubeGuide.For(Sparse.WithCubes([[7, 1], [-7]]), [], default),
            },
        };

        SearchProblem copy = RoundTrip(problem);

        Assert.Equal(ClausesOf(problem.Clauses), ClausesOf(copy.Clauses));
        Assert.Equal((4, 1L << 40, 9), (copy.Clauses.VariableCount, copy.Clauses.IdOf(0), copy.Clauses.IdOf(1)));
        Assert.Equal(problem.Assumptions, copy.Assumptions);
        Assert.Equal(problem.Names.Numbers, copy.Names.Numbers);
        Assert.Equal(problem.Plan.Guide.Nodes, copy.Plan.Guide!.Nodes);
        Assert.Equal(("list", 7, "peer"), (copy.Plan.Heuristic, copy.Plan.Listed.Single(), copy.Plan.External));
        Assert.Equal((12, engine, pacing), (copy.Clock, copy.Engine, copy.Pacing));
    }

    [Fact]
    public void Leases_and_reports_keep_their_epochs_and_answers()
    {
        var lease = new Lease(3, 1L << 35, LeaseKind.Cube, [FromNumber(-2)], Ticks: 11) { Takeovers = 2 };
        var refutation = new ProvenClause([FromNumber(2)], Id: 8, Clock: 9);
        WorkerReport paused = WorkerReport.Paused(
            lease, 17, 4, [new(FromNumber(-6), 0.75f, null, new(2, 1)), new(FromNumber(5), 0.5f, refutation)]);
        paused = paused with { Takeovers = 3, Glue = 8.5f };
        WorkerReport refuted = WorkerReport.Answered(lease, 0, 0, Answer.Unsatisfiable(refutation));
        WorkerReport satisfied = WorkerReport.Answered(lease, 0, 0, Answer.Satisfiable([true, false]));

        ProvenClause copy = RoundTrip(refuted).Answer!.Refutation!;

        Assert.Equal((FromNumber(2), 8, 9), (copy.Literals.Single(), copy.Id, copy.Clock));
        Assert.Equal(lease.Cube, RoundTrip(lease).Cube);
        Assert.Equal(lease, RoundTrip(lease) with { Cube = lease.Cube });
        Assert.Equal(paused, RoundTrip(paused) with { Path = paused.Path });
        Assert.Equal((paused.Path[0], 8), (RoundTrip(paused).Path[0], RoundTrip(paused).Path[1].Sibling!.Id));
        Assert.Equal([true, false], RoundTrip(satisfied).Answer!.Model!);
    }

    [Fact]
    public void A_proof_exception_keeps_its_type_and_message()
    {
        Exception copy = RoundTrip<Exception>(new ProofException("The disk is full."));

        Assert.Equal("The disk is full.", Assert.IsType<ProofException>(copy).Message);
    }

    private static IEnumerable<Literal[]> ClausesOf(ClauseSet clauses) =>
        Enumerable.Range(0, clauses.Count).Select(index => clauses[index].ToArray());

    private T RoundTrip<T>(T message)
    {
        Serializer serializer = fixture.Services.GetRequiredService<Serializer>();
        return serializer.Deserialize<T>(serializer.SerializeToArray(message))!;
    }
}
