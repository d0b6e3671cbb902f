using System.Net;
using SatCluster.Cluster.Tests.Serving;
using SatCluster.Remote;
using static SatCluster.Cluster.Tests.Guards.GuardedSilo;

namespace SatCluster.Cluster.Tests.Guards;

[Collection(GuardedSilo.Name)]
public sealed class SessionTests(GuardedSilo guarded)
{
    private const string Session = "/api/v1/session";
    private const string Batches = "/api/v1/batches";
    private const string Events = "/api/v1/events?watch=jobs";

    private readonly TestSilo _silo = guarded.Silo;

    private (string, string) Own => ("Origin", _silo.Url);

    [Fact]
    public async Task The_cookie_serves_the_silos_own_pages_and_no_others()
    {
        UserInfo user = await guarded.AddUserAsync(UserRole.User);
        (await _silo.GetAsync(Events)).AssertProblem(HttpStatusCode.Unauthorized, "token");

        string[] terms = await SignInAsync(user.Token!, ("Origin", _silo.Url.Replace("http:", "https:")));

        Assert.Subset(terms.ToHashSet(), new HashSet<string> { "httponly", "samesite=strict", "secure" });
        Assert.DoesNotContain(user.Token!, terms[0]);
        (string, string) cookie = ("Cookie", terms[0]);
        Assert.Equal(user.Name, (await _silo.PostAsync(Batches, "", cookie, Own))["owner"]);
        (await _silo.PostAsync(Batches, "", cookie, ("Origin", "http://127.0.0.1:1")))
            .AssertProblem(HttpStatusCode.Forbidden, "may not call");
        Reply[] refused =
        [
            await _silo.PostAsync(Batches, "", cookie),
            await _silo.PostAsync(Session, "", cookie, Own),
            await _silo.GetAsync(Batches, cookie, ("Sec-Fetch-Site", "same-site")),
            await _silo.GetAsync(Batches, cookie, Bearer("wrong")),
            await _silo.GetAsync(Batches, ("Cookie", terms[0].Replace("=", "=9"))),
        ];
        Assert.All(refused, reply => reply.AssertProblem(HttpStatusCode.Unauthorized, "token"));
        Assert.NotEqual(HttpStatusCode.OK, (await _silo.PostAsync(Session, "", Bearer(terms[0].Split('=')[1]))).Status);
        Reply mine = await _silo.GetAsync($"{Batches}?owner={user.Name}", cookie);
        Assert.Equal(1, mine.Json.GetProperty("items").GetArrayLength());
    }

    [Fact]
    public async Task Signing_out_ends_that_sign_in_with_its_streams_and_no_other()
    {
        (string, string) first = ("Cookie", (await SignInAsync(Secret))[0]);
        (string, string) second = ("Cookie", (await SignInAsync(Secret))[0]);
        using HttpResponseMessage stream = await _silo.OpenAsync(HttpMethod.Get, Events, content: null, first);

        await _silo.SendAsync(HttpMethod.Delete, Session, content: null, first, Own);

        await AssertEndsAsync(stream);
        Assert.Equal(HttpStatusCode.Unauthorized, (await _silo.GetAsync(Batches, first)).Status);
        Assert.Equal(HttpStatusCode.OK, (await _silo.GetAsync(Batches, second)).Status);
    }

    [Fact]
    public async Task Removing_a_user_ends_their_streams_and_connections_for_good()
    {
        UserInfo user = await guarded.AddUserAsync(UserRole.User);
        (string, string) cookie = ("Cookie", (await SignInAsync(user.Token!))[0]), bearer = Bearer(user.Token!);
        using HttpResponseMessage page = await _silo.OpenAsync(HttpMethod.Get, Events, content: null, cookie);
        using HttpResponseMessage script = await _silo.OpenAsync(HttpMethod.Get, Events, content: null, bearer);
        using ClusterClient admin = guarded.Connect(Secret), connected = guarded.Connect(user.Token!, true);
        string others = (await admin.CreateBatchAsync("not theirs")).Id;
        Assert.Equal(user.Name, (await connected.CreateBatchAsync("theirs")).Owner);
        Assert.Equal(HttpStatusCode.Forbidden, await RefusalOfAsync(() => connected.DeleteBatchAsync(others)));

        await admin.RemoveUserAsync(user.Name);
        await admin.AddUserAsync(user.Name, UserRole.User);

        await AssertEndsAsync(page);
        await AssertEndsAsync(script);
        Assert.Equal(HttpStatusCode.Unauthorized, (await _silo.GetAsync(Batches, cookie)).Status);
        Assert.Equal(HttpStatusCode.Unauthorized, await RefusalOfAsync(() => connected.GetClusterAsync()));
    }

    private static async Task<HttpStatusCode?> RefusalOfAsync(Func<Task> call) =>
        (await Assert.ThrowsAsync<ClusterException>(call)).StatusCode;

    /// <summary>By itself it would last ten minutes.</summary>
    private static async Task AssertEndsAsync(HttpResponseMessage stream) =>
        Assert.Contains("event: beat", await stream.Content.ReadAsStringAsync().WaitAsync(TimeSpan.FromMinutes(1)));

    /// <summary>The cookie, and then its terms.</summary>
    private async Task<string[]> SignInAsync(string token, params (string, string)[] headers)
    {
        Reply reply = await _silo.PostAsync(Session, "", [Bearer(token), .. headers]);
        return Assert.Single(reply.Headers.GetValues("Set-Cookie")).Split("; ");
    }
}
