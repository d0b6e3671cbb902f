using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Storage;
using SatCluster.Silo.Stores;
using SatCluster.Silo.Stores.Sql;
using SatCluster.Solver.Jobs;

namespace SatCluster.Cluster.Tests.Stores;

public sealed class AnswerContractTests : StoreTest
{
    private static readonly StoredAnswer Refuted = new(
        "x' OR '1",
        SolveResult.Unsatisfiable([-4], "cubes") with { Ticks = 1L << 40, Rules = [new("unit", 3)], Count = "0" },
        Verified: true,
        "0.1.0");

    [Theory, On(Backend.Sqlite), On(Backend.Postgres)]
    public async Task Answers_outlive_the_store_and_an_empty_model_is_still_a_model(Backend backend)
    {
        await OpenAsync(backend);
        await Store.PutAnswersAsync([Refuted with { Verified = false }, Satisfied("empty")]);
        await Store.PutAnswersAsync([Refuted, Satisfied("sat", 1, 1 << 28)]);

        await OpenAsync(backend);

        StoredAnswer found = (await Store.FindAnswerAsync(Refuted.Id))!;
        Assert.Equal(Refuted.Pack(), found.Pack());
        Assert.Equal((true, "0", 1L << 40), (found.Verified, found.Result.Count, found.Result.Ticks));
        Assert.Equal([-4], found.Result.FailedAssumptions);
        Model model = (await Store.FindAnswerAsync("sat"))!.Result.Model!;
        Assert.Equal([1, 1 << 28], model.TrueVariables);
        Assert.Empty((await Store.FindAnswerAsync("empty"))!.Result.Model!.TrueVariables);
        Assert.Null(await Store.FindAnswerAsync("other"));
    }

    [Theory, On(Backend.Sqlite), On(Backend.Postgres)]
    public async Task A_jobs_answer_is_fenced_and_goes_with_the_job_but_a_batchs_stays(Backend backend)
    {
        await OpenAsync(backend);
        await Store.PutAnswersAsync([Satisfied("shared")]);
        (Claim own, Claim other, Claim late) = (await StartAsync("a"), await StartAsync("b"), await StartAsync("c"));

        await Store.FinishAsync(
        [
            End(own) with { Answer = Satisfied("own") },
            End(other) with { Answer = Satisfied("shared") },
            End(late with { Epoch = 9 }) with { Answer = Satisfied("late") },
        ]);
        Assert.NotNull(await Store.FindAnswerAsync("own"));
        Assert.Null(await Store.FindAnswerAsync("late"));
        Pass(TimeSpan.FromDays(2));
        await Store.PruneAsync(TimeSpan.FromDays(1));

        Assert.Null(await Store.FindAnswerAsync("own"));
        Assert.NotNull(await Store.FindAnswerAsync("shared"));
    }

    [Theory, On(Backend.Sqlite), On(Backend.Postgres)]
    public async Task Bytes_that_have_changed_or_moved_are_never_taken_for_good(Backend backend)
    {
        await OpenAsync(backend);
        await Store.PutAnswersAsync([Refuted]);
        await Store.PutPartsAsync(await StartAsync("a"), [Part(PartKind.Checkpoint, 1, 2), Part(PartKind.Units, 3)]);

        await Database.RunAsync(
            Access.Write,
            new Statement("UPDATE answers SET bytes = $1", Satisfied("").Pack()),
            new Statement("UPDATE parts SET bytes = $1 WHERE kind = 1", new byte[] { 1, 0 }),
            new Statement("UPDATE parts SET kind = 3 WHERE kind = 2"));

        Assert.Null(await Store.FindAnswerAsync(Refuted.Id));
        await Assert.ThrowsAsync<DamagedPartException>(() => PartAsync("a", PartKind.Checkpoint));
        await Assert.ThrowsAsync<DamagedPartException>(() => PartAsync("a", PartKind.Numbers));
    }

    [Fact]
    public async Task Batches_that_open_one_new_folder_at_once_keep_every_answer()
    {
        using var folder = new Scratch();
        await Parallel.ForAsync(0, 8, async (index, _) =>
        {
            await using IJobStore store = JobStores.ShareSqlite(folder.Root);
            await store.PutAnswersAsync([Refuted with { Id = $"{index}" }]);
        });

        await using IJobStore shared = JobStores.ShareSqlite(folder.Root);
        for (int index = 0; index < 8; index++)
            Assert.NotNull(await shared.FindAnswerAsync($"{index}"));
    }

    private static StoredAnswer Satisfied(string id, params int[] trueVariables) =>
        new(id, SolveResult.Satisfiable(new Model(0, trueVariables), "cdcl"), Verified: false, "0.1.0");
}
