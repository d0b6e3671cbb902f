using Microsoft.Extensions.DependencyInjection;
using SatCluster.Cluster.Tests.Execution;
using SatCluster.Grains.Interfaces.Gateway;
using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Interfaces.Monitoring;
using SatCluster.Grains.Storage;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Jobs;
using SatCluster.Support;
using static SatCluster.Cluster.Tests.Execution.TestCluster;

namespace SatCluster.Cluster.Tests.Monitoring;

/// <summary>What the gateway tells those who watch a real cluster.</summary>
public sealed class WatchTests
{
    private static readonly SolveOptions InCubes = new() { Workers = 2, Strategy = Strategy.Cubes, ForceSplits = true };

    [Fact]
    public async Task Any_silo_shows_a_job_on_two_silos_and_its_story_outlasts_a_suspension_and_a_cancel()
    {
        await using TestCluster cluster = await StartAsync(workers: 1);
        string id = await cluster.Gateway.SubmitAsync(
            new Formula(RandomClauses.Pigeonhole(14)), Spec(InCubes with { Preprocess = false }));
        await cluster.UntilAsync(id, job => job.Workers == 1);
        IGatewayGrain other = (await cluster.AddAsync(workers: 1)).Gateway;
        Task<JobStory> Until(Func<JobStory, bool> holds) =>
            UntilAsync(async () => (await other.GetJobDetail(id)).Story, holds);

        JobStory live = await Until(story => story.Tree.Any(cube => cube.State == CubeState.Working)
            && story.Workers.Where(lane => lane.Stints.Any(stint => stint.Cubes > 0))
                .DistinctBy(lane => lane.Silo).Count() == 2);
        Overview overview = await UntilAsync(
            () => other.GetOverview(TimeSpan.FromMinutes(1), after: null),
            seen => seen.History is [.., { BusyWorkers: 2, Running: 1, Rates.Cubes: > 0 }]
                && seen.Silos.All(silo => silo.History is [.., { UsedMemory: > 0 }]));

        Assert.Equal(
            overview.Silos.Select(silo => silo.Address).Order(),
            live.Workers.Select(lane => lane.Silo).Distinct().Order());
        Assert.Equal(("load", "search"), (live.Phases[0].Name, live.Phases[^1].Name));

        // Jobs of a higher priority take both threads for a while.
        JobSpec urgent = Spec(new() { Workers = 1 }) with { Priority = 1 };
        string[] intruders = [await other.SubmitAsync(Endless, urgent), await other.SubmitAsync(Endless, urgent)];
        await cluster.UntilAsync(id, job => job.Status == JobStatus.Queued);
        JobStory suspended = await Until(_ => true);
        await Task.WhenAll(intruders.Select(other.CancelJob));
        Records records = cluster.First.Services.GetRequiredService<Records>();
        await UntilAsync(
            () => cluster.Store.GetPartAsync(id, PartKey.Story),
            bytes => records.Read<JobStory>(bytes!).Workers.Length > suspended.Workers.Length);
        await other.CancelJob(id);
        JobStory kept = await Until(_ => true);

        Assert.DoesNotContain(kept.Tree, cube => cube.State == CubeState.Working);
        Assert.Equal(suspended.Phases, kept.Phases[..suspended.Phases.Length]);
        Assert.Equal(kept.Phases.OrderBy(phase => phase.Start), kept.Phases);
        Assert.Equal(Enumerable.Range(0, kept.Workers.Length), kept.Workers.Select(lane => lane.Number));
        Assert.Contains(kept.Phases[suspended.Phases.Length..], phase => phase.Name == "search");
        Assert.InRange(suspended.Tree[0].Cubes, live.Tree[0].Cubes, kept.Tree[0].Cubes);
        Assert.Equal(kept.Samples[^1].Cubes, kept.Tree[0].Cubes);
    }

    [Fact]
    public async Task An_ended_job_keeps_its_phases_and_its_tree_in_the_numbers_of_its_input()
    {
        await using TestCluster cluster = await StartAsync(workers: 2);
        ClauseSet pigeons = RandomClauses.Pigeonhole(5);
        var builder = new FormulaBuilder().AddClause(7).AddClause(-7, 8);
        for (int index = 0; index < pigeons.Count; index++)
        {
            builder.AddClause([.. pigeons[index].ToArray().Select(
                literal => (literal.Variable.Index + 1) * (literal.IsNegative ? -100_000 : 100_000))]);
        }

        JobView job = await cluster.EndOfAsync(await cluster.Gateway.SubmitAsync(builder.Build(), Spec(InCubes)));
        JobStory story = (await cluster.Gateway.GetJobDetail(job.Id)).Story;

        FormulaSize[] sizes = [.. story.Phases.Select(phase => phase.Left).OfType<FormulaSize>()];
        Assert.Equal(new FormulaSize(32, pigeons.Count + 2, pigeons.LiteralCount + 3), sizes[0]);
        Assert.InRange(sizes[^1].Variables, 1, 30);
        CubeView root = story.Tree[0];
        Assert.Equal((CubeState.Closed, 1, job.Progress.Cubes), (root.State, root.Closed, root.Cubes));
        Assert.NotEmpty(story.Tree.Skip(1));
        Assert.All(story.Tree.Skip(1), cube => Assert.True(cube.Decision != 0 && cube.Decision % 100_000 == 0));
    }

    [Fact]
    public async Task A_rerun_takes_what_is_unsolved_once_and_leaves_out_unreadable_inputs()
    {
        await using TestCluster cluster = await StartAsync(workers: 1);
        IGatewayGrain gateway = cluster.Gateway;
        string batch = (await gateway.CreateBatch("first", null)).Id;
        Formula easy = new FormulaBuilder().AddClause(1).Build();
        JobSpec spec = Spec() with { Batch = batch };
        JobSpec late = spec with { Name = "late", Options = new() { Timeout = TimeSpan.Zero } };
        foreach (JobSpec job in (JobSpec[])[spec, spec with { Error = "unreadable" }, late])
            await cluster.EndOfAsync(await gateway.SubmitAsync(easy, job));

        var rerun = new Rerun("second", "key") { Timeout = TimeSpan.FromHours(1), Priority = 2 };
        BatchView second = await gateway.RerunAsync(batch, rerun);

        Assert.Equal(second.Id, (await gateway.RerunAsync(batch, rerun)).Id);
        JobView again = Assert.Single((await gateway.SearchJobs(new JobSearch { Batch = second.Id })).Items);
        Assert.Equal(("late", 2), (again.Spec.Name, again.Spec.Priority));
        Assert.Equal(JobStatus.Sat, (await cluster.EndOfAsync(again.Id)).Status);
        Assert.Equal(
            ["load", "classify", "check"],
            (await gateway.GetJobDetail(again.Id)).Story.Phases.Select(phase => phase.Name));
        Assert.Equal(Refusal.Conflict, await RefusalOf(() => gateway.RerunAsync(second.Id, rerun)));
        var hopeless = new Rerun("third", "other") { Timeout = TimeSpan.FromSeconds(-1) };
        Assert.Equal(Refusal.Invalid, await RefusalOf(() => gateway.RerunAsync(batch, hopeless)));
        Assert.Equal(["second", "first"], (await gateway.BrowseBatches(0, 10)).Items.Select(each => each.Batch.Name));

        string missing = new('0', 32);
        Assert.Equal(Refusal.NotFound, await RefusalOf(() => gateway.RerunAsync(missing, rerun)));
        Assert.Equal(Refusal.NotFound, await RefusalOf(() => gateway.GetCactus(missing)));
        Assert.Equal(Refusal.NotFound, await RefusalOf(() => gateway.SearchJobs(new() { Batch = missing })));
        Assert.Equal(Refusal.Invalid, await RefusalOf(() => gateway.SearchJobs(new() { Offset = -1 })));
    }

    private static async Task<Refusal> RefusalOf(Func<Task> call) =>
        (await Assert.ThrowsAsync<GatewayException>(call)).Refusal;
}
