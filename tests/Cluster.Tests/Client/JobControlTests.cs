using System.Text;
using System.Text.Json;
using SatCluster.Cluster.Tests.Guards;
using SatCluster.Remote;
using SatCluster.Solver.Formulas;

namespace SatCluster.Cluster.Tests.Client;

/// <summary>Users at the command line: they pause, resume, find, rerun and delete their jobs.</summary>
[Collection(GuardedSilo.Name)]
public sealed class JobControlTests(GuardedSilo guarded) : IDisposable
{
    private readonly Scratch _folder = new();
    private readonly ClusterClient _admin = guarded.Connect(GuardedSilo.Secret);
    private readonly string _name = $"n{Guid.NewGuid():N}"[..12];
    private string _token = GuardedSilo.Secret;

    public void Dispose()
    {
        _admin.Dispose();
        _folder.Dispose();
    }

    [Fact]
    public void A_users_token_works_until_they_are_removed()
    {
        string viewer = Assert.Single(Run("users", "add", _name, "--role", "viewer").Lines);
        Run("users", "add", _name).AssertError(_name);
        string listed = Assert.Single(Run("users", "list").Lines, line => line.Contains(_name));
        Assert.StartsWith("viewer", listed);

        _token = viewer;
        Assert.Equal(0, Run("jobs", "list").ExitCode);
        Run("solve", Samples.Example("horn.cnf")).AssertError("viewer");
        _token = GuardedSilo.Secret;
        Assert.Equal(0, Run("users", "remove", _name).ExitCode);

        _token = viewer;
        Run("jobs", "list").AssertError("token");
    }

    [Fact]
    public async Task A_detached_job_is_paused_resumed_exported_and_deleted_by_its_name_or_prefix()
    {
        UserInfo user = await guarded.AddUserAsync(UserRole.User);
        _token = user.Token!;
        string file = $"in/{_name}.cnf";
        _folder.Write(file, Samples.Pigeons);

        string id = Assert.Single(Run(["solve", file, "--detach", "--cube-log", "log", .. Samples.SmallCubes]).Lines);
        await UntilAsync(id, row => row.Cubes > 0);

        Assert.Equal("paused", Run("jobs", "pause", file, "--json").Json.GetProperty("status").GetString());
        JobRow paused = await _admin.GetJobAsync(id[..10]);
        string line = Assert.Single(Run("jobs", "list", "--owner", user.Name, "--since", "1h").Lines[1..]);
        Assert.Matches($@"^{id}  paused .* \d{{4}}-\d\d-\d\d \d\d:\d\d  {user.Name} +{file}$", line);
        Assert.Empty(Run("jobs", "list", "--owner", user.Name, "--until", "2020-01-01").Lines);
        Assert.Equal(0, Run("jobs", "cubes", id[..10], "-o", "open.icnf").ExitCode);
        Formula open = Formula.Read(_folder["open.icnf"]);
        Assert.Equal((Formula.Read(_folder[file]).ClauseCount, true), (open.ClauseCount, open.CubeCount > 1));
        string[] log = Run("jobs", "cubes", id, "--log").Lines;
        Assert.Equal("worker,depth,ticks,result,method,given,cube,seconds,conflicts", log[0].Trim());
        Assert.NotEmpty(log[1..]);

        Assert.Equal(0, Run("jobs", "resume", id[..10], "--timeout", "0.2").ExitCode);
        JobRow timedOut = await _admin.WaitAsync(id);
        Assert.Equal((JobState.Unknown, true), (timedOut.Status, timedOut.Cubes >= paused.Cubes));

        Assert.Equal([$"deleted job {id}"], Run("jobs", "delete", file).Lines);
        Run("jobs", "show", id).AssertError(id);
    }

    [Fact]
    public async Task A_batch_and_its_rerun_give_each_files_latest_row()
    {
        BatchInfo batch = await _admin.CreateBatchAsync(_name);
        await _admin.WaitAsync((await AddAsync("in/a.cnf", Samples.Sat))[0].Id);
        await _admin.PauseBatchAsync(_name);
        await AddAsync("in/b.cnf", Samples.Unsat);
        await _admin.CancelBatchAsync(batch.Id);

        JsonElement rerun = Run("jobs", "rerun", _name, "--json").Json;

        Assert.Equal(batch.Id, rerun.GetProperty("rerun_of").GetString());
        Assert.Equal([rerun.GetProperty("id").GetString()!], (await _admin.GetBatchAsync(batch.Id)).Reruns);
        Assert.Equal(0, Run("jobs", "results", _name, "--latest", "--wait", "--out", "rows.csv").ExitCode);
        Assert.Equal(["in/a.cnf,sat", "in/b.cnf,unsat"], StatusesIn("rows.csv"));

        Task<IReadOnlyList<Receipt>> AddAsync(string file, string text) =>
            _admin.AddToBatchAsync(batch.Id, [FormulaSource.FromBytes(file, Encoding.ASCII.GetBytes(text))]);
    }

    [LinuxFact]
    public async Task A_cancelled_batch_stops_its_sender_which_says_why()
    {
        _folder.Write("a.cnf", Samples.Sat);
        using Tool sender = Start("batch", "a.cnf", "-", "--name", _name, "--out", "rows.csv");
        sender.WaitUntil(() => FindBatch() is { Arriving: true, Expected: 2 });
        BatchInfo batch = FindBatch()!;

        await _admin.CancelBatchAsync(batch.Id);

        Assert.Contains($"{batch.Id} was cancelled on the cluster, so 2 files were not sent", sender.Wait().Errors);
        Assert.Equal(["cancelled", "cancelled"], StatusesIn("rows.csv").Select(row => row.Split(',')[1]));
        Assert.Equal(0, (await _admin.GetBatchAsync(batch.Id)).Jobs.Total);
    }

    [Fact]
    public async Task A_batch_that_is_deleted_leaves_its_sender_a_row_for_each_file()
    {
        _folder.Write("endless.cnf", Samples.Endless);
        using Tool sender = Start("batch", "endless.cnf", "--name", _name, "--out", "rows.csv", "--progress", "0.1");
        sender.WaitUntil(() => FindBatch() is { Arriving: false, Jobs.Running: 1 });

        await _admin.DeleteBatchAsync(_name);

        Assert.Contains("was deleted on the cluster", sender.Wait().Errors);
        Assert.Equal(["endless.cnf,cancelled"], StatusesIn("rows.csv"));
    }

    [Fact]
    public void A_remote_solve_is_verified_with_no_proof_and_logs_its_cubes()
    {
        Outcome run = Run(
            "solve", Samples.Example("pigeons.cnf"), "--verify", "--strategy", "cubes", "--no-preprocess",
            "--cube-log", "log");

        run.AssertAnswer(20, "UNSATISFIABLE");
        Assert.Contains("c proof verified", run.Lines);
        Assert.Contains(File.ReadAllLines(_folder["log"]), row => row.Contains(",unsat,", StringComparison.Ordinal));
    }

    private BatchInfo? FindBatch() =>
        _admin.ListBatchesAsync().ToBlockingEnumerable().FirstOrDefault(batch => batch.Name == _name);

    private IEnumerable<string> StatusesIn(string csv) => File.ReadAllLines(_folder[csv]).Skip(1)
        .Select(row => string.Join(',', row.Split(',')[..2])).Order(StringComparer.Ordinal);

    private async Task UntilAsync(string id, Func<JobRow, bool> holds)
    {
        long deadline = Environment.TickCount64 + 60_000;
        for (JobRow row; !holds(row = await _admin.GetJobAsync(id)); await Task.Delay(50))
            Assert.True(Environment.TickCount64 < deadline, $"The job stays as it is: {row}");
    }

    private Tool Start(params string[] arguments) =>
        Tool.Start(_folder, new() { ["SATCLUSTER_TOKEN"] = _token }, [.. arguments, "--server", guarded.Silo.Url]);

    private Outcome Run(params string[] arguments)
    {
        using Tool tool = Start(arguments);
        return tool.Wait();
    }
}
