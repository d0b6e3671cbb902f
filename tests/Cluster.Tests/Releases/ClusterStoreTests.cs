using System.Text.Json;
using Npgsql;
using SatCluster.Support.Postgres;
using static SatCluster.Cluster.Tests.Releases.Pins;

namespace SatCluster.Cluster.Tests.Releases;

public sealed class ClusterStoreTests
{
    public static TheoryData<string> Versions => Release.Versions;

    [ReleaseTheory]
    [MemberData(nameof(Versions))]
    public Task A_released_SQLite_store_opens_whole(string version) => OpensWholeAsync(version, "jobs.db");

    [ReleaseTheory(needsPostgres: true)]
    [MemberData(nameof(Versions))]
    public Task A_released_PostgreSQL_store_opens_whole(string version) => OpensWholeAsync(version, "postgres.sql");

    [ReleaseTheory]
    [MemberData(nameof(Versions))]
    public Task The_open_jobs_of_a_released_SQLite_store_go_on(string version) => GoesOnAsync(version, "jobs.db");

    [ReleaseTheory(needsPostgres: true)]
    [MemberData(nameof(Versions))]
    public Task The_open_jobs_of_a_released_PostgreSQL_store_go_on(string version) =>
        GoesOnAsync(version, "postgres.sql");

    private static async Task OpensWholeAsync(string version, string store)
    {
        using var release = new Release(version);
        using var silo = new ServeProcess(release, Restore(release, store), workers: 0);
        JsonElement answers = release.Json($"stores/{store}.answers.json");
        JsonElement[] jobs = answers.Items("jobs");

        foreach (JsonElement job in jobs)
        {
            JsonElement row = await silo.RowAfterAsync(IdOf(job), "running");

            // A job that no silo has solved bears the version of the one that answers.
            string[] except = row.Text("status") is "queued" or "cancelled" ? ["version"] : [];
            AssertValuesKept(job.GetProperty("row"), row, except);
            await CheckAnswerAsync(release, silo, row);

            JsonElement told = job.GetProperty("detail"), detail = await silo.GetAsync($"jobs/{IdOf(job)}/detail");
            AssertValuesKept(told, detail, "phases", "tree");
            AssertValuesKept(told.Items("phases"), detail.Items("phases"));
            AssertValuesKept(told.Items("tree"), detail.Items("tree"));
        }

        JsonElement keyed = jobs.Single(job => job.TryGetProperty("key", out _));
        string formula = release.Folder[keyed.GetProperty("row").Text("file")];
        Assert.Equal(IdOf(keyed), await silo.SubmitAsync(formula, keyed.Text("query"), keyed.Text("key")));
        Assert.Equal(jobs.Select(IdOf), (await silo.GetAsync("jobs")).Items("items").Select(row => row.Text("id")));
        AssertValuesKept(answers.Items("batches"), (await silo.GetAsync("batches")).Items("items"));
    }

    private static async Task GoesOnAsync(string version, string store)
    {
        using var release = new Release(version);
        using var silo = new ServeProcess(release, Restore(release, store), workers: 2);
        ILookup<bool, JsonElement> isOpen = release.Json($"stores/{store}.answers.json").Items("jobs")
            .ToLookup(job => job.GetProperty("row").Text("status") == "queued");
        List<JsonElement> rows = [];

        foreach (JsonElement job in isOpen[true])
        {
            JsonElement row = await silo.RowAfterAsync(IdOf(job), "queued", "running");
            Assert.True(job.Text("answer") == row.Text("status"), $"Not {job.Text("answer")}: {row}");
            AssertValuesKept(
                job.GetProperty("row"), row, "status", "seconds", "method", "cubes", "closed_share", "seconds_left",
                "ticks", "reason", "version", "proof", "proof_format", "ended");
            Assert.Equal(job.Text("query").Contains("proof=true"), row.GetProperty("proof").GetString() is not null);
            await CheckAnswerAsync(release, silo, row);
            if (job.TryGetProperty("half_solved", out _))
                AssertResumed(job, await silo.GetAsync($"jobs/{IdOf(job)}/detail"));
            rows.Add(row);
        }

        // The release ended the same submissions, which shows what fields their rows had.
        IEnumerable<JsonElement> twins = isOpen[false]
            .Where(ended => isOpen[true].Any(job => Submission(job) == Submission(ended)))
            .Select(ended => ended.GetProperty("row"));
        AssertNoneLost("A new row", twins.SelectMany(row => FieldsOf(row)), rows.SelectMany(row => FieldsOf(row)));

        static (string, string) Submission(JsonElement job) => (job.GetProperty("row").Text("file"), job.Text("query"));
    }

    /// <summary>A job that started again would preprocess again, and search from a closed share of 0.</summary>
    private static void AssertResumed(JsonElement job, JsonElement detail)
    {
        JsonElement[] before = job.GetProperty("detail").Items("phases"), phases = detail.Items("phases");
        AssertValuesKept(before, [.. phases.Take(before.Length)]);
        string[] since = [.. phases.Skip(before.Length).Select(phase => phase.Text("name"))];
        Assert.Contains("search", since);
        Assert.DoesNotContain("eliminate", since);

        double resumed = phases[before.Length].GetProperty("start").GetDouble();
        JsonElement first = detail.Items("samples").First(sample => sample.GetProperty("time").GetDouble() > resumed);
        double stored = job.GetProperty("row").GetProperty("closed_share").GetDouble();
        Assert.InRange(first.GetProperty("closed_share").GetDouble(), stored * 0.999, 1);
    }

    private static async Task CheckAnswerAsync(Release release, ServeProcess silo, JsonElement row)
    {
        string? part = row.Text("status") == "sat" ? "model"
            : row.GetProperty("proof").GetString() is not null ? "proof"
            : null;
        if (part is null)
            return;

        release.Folder.Write(part, await silo.Http.GetByteArrayAsync($"jobs/{row.Text("id")}/{part}"));
        release.Succeed($"check {row.Text("file")} --{part} {part}");
    }

    /// <summary>Returns the option of <c>serve</c> that opens the copy.</summary>
    private static string Restore(Release release, string store)
    {
        if (store == "jobs.db")
        {
            release.Restore(store, "store");
            return "--data store";
        }

        string database = PostgresServer.Shared.CreateDatabase();
        using var connection = new NpgsqlConnection($"{database};Pooling=false");
        connection.Open();
        using var load = new NpgsqlCommand(release.Text($"stores/{store}"), connection);
        load.ExecuteNonQuery();
        return $"--postgres {database}";
    }

    private static string IdOf(JsonElement job) => job.GetProperty("row").Text("id");
}
