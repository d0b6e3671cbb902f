using System.Net;
using Microsoft.AspNetCore.Http;
using SatCluster.Cluster.Tests.Serving;
using SatCluster.Silo.Guards;

namespace SatCluster.Cluster.Tests.Guards;

public sealed class SessionTests
{
    private const string Secret = "the right token";
    private const string Session = "/api/v1/session";
    private const string Batches = "/api/v1/batches";

    [Fact]
    public async Task The_cookie_serves_the_silos_own_pages_and_no_others()
    {
        await using TestSilo silo = await TestSilo.StartAsync(settings => settings with { Token = new Token(Secret) });
        (await silo.GetAsync("/api/v1/events?watch=jobs")).AssertProblem(HttpStatusCode.Unauthorized, "token");
        Assert.Equal(HttpStatusCode.OK, (await silo.GetAsync("/")).Status);

        Reply signedIn = await silo.PostAsync(Session, "", ("Authorization", $"Bearer {Secret}"));

        string[] terms = Assert.Single(signedIn.Headers.GetValues("Set-Cookie")).Split("; ");
        Assert.Subset(terms.ToHashSet(), new HashSet<string> { "httponly", "samesite=strict" });
        (string, string) cookie = ("Cookie", terms[0]), own = ("Origin", silo.Url);
        Assert.Equal(HttpStatusCode.Created, (await silo.PostAsync(Batches, "", cookie, own)).Status);
        (await silo.PostAsync(Batches, "", cookie, ("Origin", "http://127.0.0.1:1")))
            .AssertProblem(HttpStatusCode.Forbidden, "may not call");
        Reply[] refused =
        [
            await silo.PostAsync(Batches, "", cookie),
            await silo.PostAsync(Session, "", cookie, own),
            await silo.GetAsync(Batches, cookie, ("Sec-Fetch-Site", "same-site")),
            await silo.GetAsync(Batches, cookie, ("Authorization", "Bearer wrong")),
            await silo.GetAsync(Batches, ("Cookie", terms[0].Replace("=", "=9"))),
            await silo.GetAsync(Batches, ("Authorization", $"Bearer {terms[0].Split('=')[1]}")),
        ];
        Assert.All(refused, reply => reply.AssertProblem(HttpStatusCode.Unauthorized, "token"));
        Assert.Equal(1, (await silo.GetAsync(Batches, cookie)).Json.GetProperty("items").GetArrayLength());
    }

    [Fact]
    public void A_sign_in_ends_with_its_time_or_its_token_and_is_kept_to_tls()
    {
        var http = new DefaultHttpContext { Request = { IsHttps = true } };
        CookieAt(TimeSpan.Zero).Issue(http);
        string[] terms = http.Response.Headers.SetCookie.ToString().Split("; ");
        http.Request.Headers.Cookie = terms[0];

        Assert.Contains("secure", terms);
        Assert.True(CookieAt(SessionCookie.Lifetime - TimeSpan.FromSeconds(1)).IsIn(http.Request));
        Assert.False(CookieAt(SessionCookie.Lifetime).IsIn(http.Request));
        Assert.False(CookieAt(TimeSpan.Zero, "the next token").IsIn(http.Request));

        static SessionCookie CookieAt(TimeSpan time, string token = Secret) => new(new Token(token), new Clock(time));
    }

    private sealed class Clock(TimeSpan time) : TimeProvider
    {
        public override DateTimeOffset GetUtcNow() => DateTimeOffset.UnixEpoch + time;
    }
}
