using System.Net;
using System.Net.Http.Json;
using System.Text;
using Microsoft.AspNetCore.Routing;
using SatCluster.Cluster.Tests.Serving;
using SatCluster.Remote;
using static SatCluster.Cluster.Tests.Guards.GuardedSilo;

namespace SatCluster.Cluster.Tests.Guards;

/// <summary>Tries every route with each role, as the owner of what it names and as somebody else.</summary>
[Collection(GuardedSilo.Name)]
public sealed class RouteRoleTests(GuardedSilo guarded)
{
    private const string Api = "/api/v1/";

    private static readonly Route[] Table =
    [
        new("GET /", Need.Nothing),
        new("HEAD /", Need.Nothing),
        new("GET /assets/{**name}", Need.Nothing),
        new("HEAD /assets/{**name}", Need.Nothing),
        new("GET /healthz", Need.Nothing),
        new("HEAD /healthz", Need.Nothing),
        new("GET /openapi/{documentName}.json", Need.Nothing),
        new("* /metrics", Need.Viewer),
        new("GET session", Need.Viewer),
        new("POST session", Need.Viewer),
        new("DELETE session", Need.Viewer),
        new("GET cluster", Need.Viewer),
        new("GET cluster/activity", Need.Viewer),
        new("GET events?watch=detail,jobs&job={id}", Need.Viewer, Subject.Sat),
        new("GET find?text={id}", Need.Viewer, Subject.Sat),
        new("POST regions", Need.Viewer) { Answer = HttpStatusCode.Gone },
        new("GET users", Need.Admin),
        new("POST users?name={id}", Need.Admin, Subject.FreeName),
        new("DELETE users/{name}", Need.Admin, Subject.User),
        new("POST jobs", Need.User) { Body = _ => new StringContent(Samples.Sat) },
        new("GET jobs", Need.Viewer),
        new("GET jobs/search", Need.Viewer),
        new("GET jobs/export", Need.Viewer),
        new("POST jobs/wait", Need.Viewer, Subject.Sat) { Body = id => JsonContent.Create(new { ids = new[] { id } }) },
        new("POST jobs/wait", Need.Owner, Subject.Sat)
        {
            Body = id => JsonContent.Create(new { ids = new[] { id }, models = true }),
        },
        new("GET jobs/{id}", Need.Viewer, Subject.Sat),
        new("GET jobs/{id}?model=true", Need.Owner, Subject.Sat),
        new("GET jobs/{id}/detail", Need.Viewer, Subject.Sat),
        new("GET jobs/{id}/model", Need.Owner, Subject.Sat),
        new("GET jobs/{id}/models", Need.Owner, Subject.Listing),
        new("GET jobs/{id}/proof", Need.Owner, Subject.Unsat),
        new("GET jobs/{id}/cubes", Need.Owner, Subject.Paused),
        new("GET jobs/{id}/cube-log", Need.Owner, Subject.Unsat),
        new("POST jobs/{id}/cancel", Need.Owner, Subject.Paused),
        new("POST jobs/{id}/priority?value=-1", Need.Owner, Subject.Paused),
        new("POST jobs/{id}/pause", Need.Owner, Subject.Paused),
        new("POST jobs/{id}/resume", Need.Owner, Subject.Paused),
        new("DELETE jobs/{id}", Need.Owner, Subject.Paused),
        new("POST batches", Need.User),
        new("POST batches/jobs", Need.User) { Body = Form },
        new("GET batches", Need.Viewer),
        new("GET batches/progress", Need.Viewer),
        new("GET batches/{id}", Need.Viewer, Subject.Batch),
        new("GET batches/{id}/progress", Need.Viewer, Subject.Batch),
        new("GET batches/{id}/cactus", Need.Viewer, Subject.Batch),
        new("GET batches/{id}/rerun", Need.Viewer, Subject.Batch),
        new("POST batches/{id}/jobs", Need.Owner, Subject.Batch) { Body = Form },
        new("POST batches/{id}/announce", Need.Owner, Subject.Batch),
        new("POST batches/{id}/cancel", Need.Owner, Subject.Batch),
        new("POST batches/{id}/priority?value=-1", Need.Owner, Subject.Batch),
        new("POST batches/{id}/pause", Need.Owner, Subject.Batch),
        new("POST batches/{id}/resume", Need.Owner, Subject.Batch),
        new("POST batches/{id}/rerun", Need.Owner, Subject.Batch),
        new("DELETE batches/{id}", Need.Owner, Subject.Batch),
    ];

    private readonly TestSilo _silo = guarded.Silo;

    private enum Need
    {
        Nothing,
        Viewer,
        User,
        Owner,
        Admin,
    }

    private enum Subject
    {
        None,
        Sat,
        Unsat,
        Listing,
        Paused,
        Batch,
        User,
        FreeName,
    }

    [Fact]
    public void The_table_has_every_route_that_the_silo_serves()
    {
        IEnumerable<string> served =
            from endpoint in _silo.Endpoints.OfType<RouteEndpoint>()
            from method in endpoint.Metadata.GetMetadata<HttpMethodMetadata>()?.HttpMethods ?? ["*"]
            select $"{method} /{endpoint.RoutePattern.RawText!.Trim('/')}";

        Assert.Equal(
            served.Order(), Table.Select(route => $"{route.Method} {route.Path.Split('?')[0]}").Distinct().Order());
    }

    [Theory]
    [InlineData(null, false)]
    [InlineData(UserRole.Viewer, false)]
    [InlineData(UserRole.Viewer, true)]
    [InlineData(UserRole.User, false)]
    [InlineData(UserRole.User, true)]
    [InlineData(UserRole.Admin, false)]
    [InlineData(UserRole.Admin, true)]
    public async Task A_route_serves_just_those_who_may_use_it(UserRole? role, bool isOwner)
    {
        using ClusterClient admin = guarded.Connect(Secret);
        UserInfo author =
            await guarded.AddUserAsync(isOwner && role == UserRole.Admin ? UserRole.Admin : UserRole.User);
        using ClusterClient owner = guarded.Connect(author.Token!);
        List<string> ids = [];
        foreach (Route route in Table)
            ids.Add(await MakeAsync(route.Subject, owner));

        // A viewer owns jobs only from an earlier role, and no role at all is a user who was removed.
        string token = isOwner ? author.Token! : (await guarded.AddUserAsync(role ?? UserRole.User)).Token!;
        if (role is null || (isOwner && role == UserRole.Viewer))
        {
            await admin.RemoveUserAsync(author.Name);
            token = role is null ? author.Token! : (await admin.AddUserAsync(author.Name, UserRole.Viewer)).Token!;
        }

        HttpStatusCode refusal = role is null ? HttpStatusCode.Unauthorized : HttpStatusCode.Forbidden;
        List<string> wrong = [];
        foreach ((Route route, string id) in Table.Zip(ids))
        {
            bool isAllowed = route.Need switch
            {
                Need.Nothing => true,
                Need.Viewer => role is not null,
                Need.User => role >= UserRole.User,
                Need.Owner => role == UserRole.Admin || (role == UserRole.User && isOwner),
                _ => role == UserRole.Admin,
            };
            string before = await StateOfAsync(route.Subject, id);
            HttpStatusCode status = await CallAsync(route, id, token);
            bool isRight = !isAllowed ? status == refusal
                : route.Answer is { } answer ? status == answer
                : (int)status / 100 == 2;
            if (!isRight || (!isAllowed && before != await StateOfAsync(route.Subject, id)))
                wrong.Add($"{route.Request}: {status}, though it is {(isAllowed ? "allowed" : "not")}");
        }

        Assert.True(wrong.Count == 0, string.Join('\n', wrong));
    }

    private static FormulaSource Source(string text) => FormulaSource.FromBytes("f", Encoding.ASCII.GetBytes(text));

    private static MultipartFormDataContent Form(string id) =>
        new() { { new StringContent(Samples.Sat), "formula", "f" } };

    private async Task<string> MakeAsync(Subject subject, ClusterClient owner)
    {
        switch (subject)
        {
            case Subject.Sat:
                return await SolvedAsync(Samples.Sat, new JobOptions());
            case Subject.Unsat:
                return await SolvedAsync(Samples.Unsat, new JobOptions { Proof = true, CubeLog = true });
            case Subject.Listing:
                return await SolvedAsync(Samples.Sat, new JobOptions { Kind = "list" });
            case Subject.Paused or Subject.Batch:
                string batch = (await owner.CreateBatchAsync("roles")).Id;
                await owner.PauseBatchAsync(batch);
                IReadOnlyList<Receipt> jobs =
                    await owner.AddToBatchAsync(batch, [Source(Samples.Sat), Source(Samples.Sat)]);
                await owner.CancelJobAsync(jobs[1].Id);
                return subject == Subject.Batch ? batch : jobs[0].Id;
            case Subject.User:
                return (await guarded.AddUserAsync(UserRole.User)).Name;
            default:
                return $"n{Guid.NewGuid():N}"[..12];
        }

        async Task<string> SolvedAsync(string formula, JobOptions options) =>
            (await owner.WaitAsync((await owner.SubmitAsync(Source(formula), options)).Id)).Id;
    }

    /// <summary>What a refused call must leave as it is.</summary>
    private async Task<string> StateOfAsync(Subject subject, string id) => subject switch
    {
        Subject.Paused => await ReadAsync($"jobs/{id}"),
        Subject.Batch => await ReadAsync($"batches/{id}") + await ReadAsync($"jobs?batch={id}"),
        Subject.User or Subject.FreeName => await ReadAsync("users"),
        _ => "",
    };

    private async Task<string> ReadAsync(string path) => (await _silo.GetAsync(Api + path, Bearer(Secret))).Body;

    private async Task<HttpStatusCode> CallAsync(Route route, string id, string token)
    {
        string path = route.Path.Replace("{id}", id).Replace("{name}", id)
            .Replace("{**name}", "main.js").Replace("{documentName}", "v1");
        HttpMethod method = route.Method == "*" ? HttpMethod.Get : HttpMethod.Parse(route.Method);
        using HttpResponseMessage response = await _silo.OpenAsync(method, path, route.Body?.Invoke(id), Bearer(token));
        return response.StatusCode;
    }

    /// <param name="Request">A method and a path, which starts below the API's unless it starts with a slash.</param>
    /// <param name="Need">The least that the caller must be.</param>
    /// <param name="Subject">What the path or the body names.</param>
    private sealed record Route(string Request, Need Need, Subject Subject = Subject.None)
    {
        public string Method => Request.Split(' ')[0];

        public string Path => Request.Split(' ')[1] is ['/', ..] path ? path : Api + Request.Split(' ')[1];

        public Func<string, HttpContent>? Body { get; init; }

        /// <summary>What an allowed caller gets, if not a success.</summary>
        public HttpStatusCode? Answer { get; init; }
    }
}
