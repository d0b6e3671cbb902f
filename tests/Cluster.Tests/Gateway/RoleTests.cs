using System.Net;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using Orleans.Serialization;
using SatCluster.Cluster.Tests.Execution;
using SatCluster.Grains.Interfaces.Gateway;
using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Interfaces.Monitoring;
using SatCluster.Grains.Interfaces.People;
using SatCluster.Grains.Interfaces.Scheduling;
using SatCluster.Solver.Formulas;
using static SatCluster.Cluster.Tests.Execution.TestCluster;

namespace SatCluster.Cluster.Tests.Gateway;

public sealed class RoleTests
{
    private const string Everyone = "token admin owner other viewer";
    private const string Users = "token admin owner other";
    private const string Owners = "token admin owner";
    private const string Admins = "token admin";

    private static readonly Formula Unit = new FormulaBuilder().AddClause(1).Build();

    /// <summary>Every call, with those who get past the guard. The job and the batch are the owner's.</summary>
    private static readonly (string Name, string Allowed, Func<IGatewayGrain, Target, Task> Call)[] Calls =
    [
        ("WhoAmI", Everyone, (gateway, _) => gateway.WhoAmI()),
        ("OpenSession", Everyone, (gateway, _) => gateway.OpenSession()),
        ("CloseSession", Everyone, (gateway, _) => gateway.CloseSession()),
        ("GetCluster", Everyone, (gateway, _) => gateway.GetCluster()),
        ("GetOverview", Everyone, (gateway, _) => gateway.GetOverview(TimeSpan.FromMinutes(1), null)),
        ("GetJob", Everyone, (gateway, at) => gateway.GetJob(at.Job)),
        ("GetJobDetail", Everyone, (gateway, at) => gateway.GetJobDetail(at.Job)),
        ("Wait", Everyone, (gateway, at) => gateway.Wait([at.Job], TimeSpan.Zero)),
        ("Resolve", Everyone, (gateway, at) => gateway.Resolve(at.Job, Sought.Either)),
        ("ListJobs", Everyone, (gateway, at) => gateway.ListJobs(new JobFilter(at.Batch), 0, 1)),
        ("SearchJobs", Everyone, (gateway, _) => gateway.SearchJobs(new JobSearch())),
        ("GetBatch", Everyone, (gateway, at) => gateway.GetBatch(at.Batch)),
        ("GetBatchProgress", Everyone, (gateway, at) => gateway.GetBatchProgress(at.Batch)),
        ("GetCactus", Everyone, (gateway, at) => gateway.GetCactus(at.Batch)),
        ("ListBatches", Everyone, (gateway, _) => gateway.ListBatches(0, 1)),
        ("BrowseBatches", Everyone, (gateway, _) => gateway.BrowseBatches(0, 1)),
        ("HasFormula", Users, (gateway, at) => gateway.HasFormula(at.Sample.Formula)),
        ("Upload", Users, (gateway, at) => gateway.Upload(at.Sample.Formula, 0, at.Sample.Content!)),
        ("Submit", Users, (gateway, at) => gateway.Submit([at.Sample])),
        ("CreateBatch", Users, (gateway, _) => gateway.CreateBatch("new", null)),
        ("Submit", Owners, (gateway, at) => gateway.SubmitAsync(Unit, Spec() with { Batch = at.Batch })),
        ("Submit", Owners, (gateway, at) => gateway.SubmitAsync(
            Unit, Spec() with { Batch = at.Batch, BatchName = "" })),
        ("ReadModel", Owners, (gateway, at) => gateway.ReadModel(at.Job, 0)),
        ("ReadProof", Owners, (gateway, at) => gateway.ReadProof(at.Job, 0)),
        ("ReadOutput", Owners, (gateway, at) => gateway.ReadOutput(at.Job, 0)),
        ("ReadCubeLog", Owners, (gateway, at) => gateway.ReadCubeLog(at.Job, 0)),
        ("ReadCheckpoint", Owners, (gateway, at) => gateway.ReadCheckpoint(at.Job)),
        ("ReadFormula", Owners, (gateway, at) => gateway.ReadFormula(at.Job, 0)),
        ("PrioritizeJob", Owners, (gateway, at) => gateway.PrioritizeJob(at.Job, 1)),
        ("PauseJob", Owners, (gateway, at) => gateway.PauseJob(at.Job)),
        ("ResumeJob", Owners, (gateway, at) => gateway.ResumeJob(at.Job, new Resume())),
        ("CancelJob", Owners, (gateway, at) => gateway.CancelJob(at.Job)),
        ("DeleteJob", Owners, (gateway, at) => gateway.DeleteJob(at.Job)),
        ("ExpectJobs", Owners, (gateway, at) => gateway.ExpectJobs(at.Batch, 9, isArriving: true)),
        ("PrioritizeBatch", Owners, (gateway, at) => gateway.PrioritizeBatch(at.Batch, 1)),
        ("PauseBatch", Owners, (gateway, at) => gateway.PauseBatch(at.Batch)),
        ("ResumeBatch", Owners, (gateway, at) => gateway.ResumeBatch(at.Batch, new Resume())),
        ("CancelBatch", Owners, (gateway, at) => gateway.CancelBatch(at.Batch)),
        ("RerunBatch", Owners, (gateway, at) => gateway.RerunBatch(at.Batch, new Rerun("again", "key"), 0)),
        ("DeleteBatch", Owners, (gateway, at) => gateway.DeleteBatch(at.Batch)),
        ("ListUsers", Admins, (gateway, _) => gateway.ListUsers()),
        ("AddUser", Admins, (gateway, _) => gateway.AddUser("guest", Role.Admin)),
        ("RemoveUser", Admins, (gateway, _) => gateway.RemoveUser("guest")),
    ];

    [Fact]
    public void The_table_has_every_call_of_the_gateway() => Assert.Equal(
        typeof(IGatewayGrain).GetMethods().Select(call => call.Name).Order(),
        Calls.Select(call => call.Name).Distinct().Order());

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Each_call_is_open_to_its_roles_and_its_owner_and_changes_nothing_for_others(bool asOrleansClient)
    {
        await using TestCluster cluster = await StartAsync(workers: 0, Guarded);
        using IHost? client = asOrleansClient ? await ConnectAsync(cluster) : null;
        IGatewayGrain gateway = client?.Services.GetRequiredService<IGrainFactory>().Gateway() ?? cluster.Gateway;
        Dictionary<string, string> secrets = new() { ["token"] = Token, ["nobody"] = "", ["stranger"] = "sct_wrong" };
        foreach (string name in (string[])["admin", "owner", "other", "viewer", "removed"])
        {
            Role role = name switch { "admin" => Role.Admin, "viewer" => Role.Viewer, _ => Role.User };
            secrets[name] = await cluster.Gateway.AddUser($"the-{name}", role);
        }

        await cluster.Gateway.RemoveUser("the-removed");
        foreach ((string who, string secret) in secrets)
        {
            Target target = await cluster.AsAsync(secrets["owner"], Target.CreateAsync);
            foreach ((string name, string allowed, Func<IGatewayGrain, Target, Task> call) in Calls)
            {
                Refusal? expected = allowed.Contains(who, StringComparison.Ordinal) ? null
                    : Everyone.Contains(who, StringComparison.Ordinal) ? Refusal.Forbidden
                    : Refusal.Unauthenticated;
                Assert.Equal(
                    (name, who, expected), (name, who, await GuardsAnswerAsync(secret, () => call(gateway, target))));
            }

            if (!Owners.Contains(who, StringComparison.Ordinal))
            {
                JobView job = Assert.Single((await cluster.Gateway.ListJobs(new JobFilter(target.Batch), 0, 9)).Items);
                Assert.Equal((JobStatus.Queued, 0, "the-owner"), (job.Status, job.Spec.Priority, job.Owner));
            }
        }
    }

    [Fact]
    public async Task A_users_client_reaches_no_grain_but_the_gateway_and_is_nobody_without_its_token()
    {
        await using TestCluster cluster = await StartAsync(workers: 0, Guarded);
        await cluster.AddAsync(workers: 0, Guarded);
        string ann = await cluster.Gateway.AddUser("ann", Role.User);
        using IHost client = await ConnectAsync(cluster);
        IGrainFactory grains = client.Services.GetRequiredService<IGrainFactory>();

        Assert.Equal(Refusal.Unauthenticated, await RefusalOf(grains.Gateway().WhoAmI()));
        Assert.Equal(Refusal.Forbidden, await GuardsAnswerAsync(ann, grains.GetGrain<ISchedulerGrain>(0).GetSilos));
        Assert.Equal(
            Refusal.Forbidden, await GuardsAnswerAsync(ann, () => grains.GetGrain<IManagementGrain>(0).GetHosts()));
        Assert.Null(await GuardsAnswerAsync(Token, () => grains.GetGrain<IManagementGrain>(0).GetHosts()));
    }

    [Fact]
    public async Task Signing_out_and_removing_a_user_end_sessions_on_every_silo_and_no_secret_is_stored()
    {
        await using TestCluster cluster = await StartAsync(workers: 0, Guarded);
        IGatewayGrain elsewhere = (await cluster.AddAsync(workers: 0, Guarded)).Gateway;
        string token = await cluster.Gateway.AddUser("ann", Role.Viewer);
        string first = await cluster.AsAsync(token, gateway => gateway.OpenSession());
        string second = await cluster.AsAsync(token, gateway => gateway.OpenSession());
        Assert.Equal(new Caller("ann", Role.Viewer), await cluster.AsAsync(first, _ => elsewhere.WhoAmI()));
        Assert.Equal(Refusal.Unauthenticated, await GuardsAnswerAsync(first, elsewhere.OpenSession));
        Assert.Equal(0, await cluster.CountAsync($"users, sessions WHERE token = '{token}' OR secret = '{first}'"));

        await GuardsAnswerAsync(first, cluster.Gateway.CloseSession);
        await UntilAsync(() => GuardsAnswerAsync(first, elsewhere.WhoAmI), answer => answer is not null);
        Assert.Null(await GuardsAnswerAsync(second, elsewhere.WhoAmI));

        await cluster.Gateway.RemoveUser("ann");
        await cluster.Gateway.AddUser("ann", Role.Viewer);
        await UntilAsync(() => GuardsAnswerAsync(second, elsewhere.WhoAmI), answer => answer is not null);
        Assert.Equal(Refusal.Unauthenticated, await GuardsAnswerAsync(token, cluster.Gateway.WhoAmI));
    }

    [Fact]
    public async Task Users_have_their_own_idempotency_keys_and_answers_and_no_quota_above_the_clusters()
    {
        await using TestCluster cluster = await StartAsync(workers: 1, Guarded with { DiskQuota = 1 << 20 });
        string[] tokens =
            [await cluster.Gateway.AddUser("ann", Role.User), await cluster.Gateway.AddUser("bob", Role.User)];
        JobSpec spec = Spec(new() { Reuse = true }) with { IdempotencyKey = "key", AnswerIds = ["answer"] };

        JobView anns =
            await cluster.EndOfAsync(await cluster.AsAsync(tokens[0], gateway => gateway.SubmitAsync(Unit, spec)));
        JobView bobs =
            await cluster.EndOfAsync(await cluster.AsAsync(tokens[1], gateway => gateway.SubmitAsync(Unit, spec)));

        Assert.Equal(("ann", "bob", false), (anns.Owner, bobs.Owner, bobs.IsReused));
        Assert.Equal("", (await cluster.AsAsync(tokens[1], gateway => gateway.GetJobDetail(anns.Id))).Formula.Hash);
        Assert.Equal(
            Refusal.Forbidden,
            await GuardsAnswerAsync(
                tokens[0], () => cluster.Gateway.SubmitAsync(Unit, Spec() with { DiskQuota = 2 << 20 })));
        Assert.Equal(Refusal.Conflict, await RefusalOf(cluster.Gateway.AddUser("admin", Role.User)));
        Assert.Equal(Refusal.Invalid, await RefusalOf(cluster.Gateway.AddUser("a/b", Role.User)));
    }

    /// <summary>Null if the call got past the guard, whatever then became of it.</summary>
    private static async Task<Refusal?> GuardsAnswerAsync(string secret, Func<Task> call)
    {
        Credential.Show(secret);
        try
        {
            await call();
            return null;
        }
        catch (GatewayException refusal)
        {
            return refusal.Refusal is Refusal.Forbidden or Refusal.Unauthenticated ? refusal.Refusal : null;
        }
    }

    private static async Task<IHost> ConnectAsync(TestCluster cluster)
    {
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(settings: null);
        builder.UseOrleansClient(client => client
            .UseStaticClustering(new IPEndPoint(IPAddress.Loopback, cluster.First.GatewayPort))
            .Configure<ClusterOptions>(options => options.ClusterId = options.ServiceId = GatewayCalls.ClusterId)
            .Configure<ExceptionSerializationOptions>(errors => errors.SupportedNamespacePrefixes.Add("SatCluster.")));
        IHost host = builder.Build();
        await host.StartAsync();
        return host;
    }

    private sealed record Target(string Batch, string Job, Submission Sample)
    {
        public static async Task<Target> CreateAsync(IGatewayGrain gateway)
        {
            string batch = (await gateway.CreateBatch("batch", null)).Id;
            string job = await gateway.SubmitAsync(Unit, Spec() with { Batch = batch });
            return new Target(batch, job, await gateway.PrepareAsync(Unit, Spec()));
        }
    }
}
