using System.Net;
using SatCluster.Cluster.Tests.Serving;

namespace SatCluster.Cluster.Tests.Guards;

[Collection(SharedSilo.Name)]
public sealed class BrowserTests(SharedSilo shared)
{
    private readonly TestSilo _silo = shared.Silo;

    [Theory]
    [InlineData("Origin", "http://page.example")]
    [InlineData("Origin", "null")]
    [InlineData("Origin", "http://127.0.0.1:1")]
    [InlineData("Host", "page.example")]
    [InlineData("Host", "localhost.page.example")]
    [InlineData("Host", "127.0.0.1.page.example")]
    public async Task A_web_page_can_neither_submit_nor_read(string header, string value)
    {
        string name = Guid.NewGuid().ToString();

        Reply posted = await _silo.PostAsync($"/api/v1/batches?name={name}", "", (header, value));

        posted.AssertProblem(HttpStatusCode.Forbidden, value);
        (await _silo.GetAsync("/api/v1/jobs", (header, value))).AssertProblem(HttpStatusCode.Forbidden, value);
        Assert.DoesNotContain(name, (await _silo.GetAsync("/api/v1/batches?limit=1000")).Body);
    }

    [Theory]
    [InlineData("localhost:8080")]
    [InlineData("[::1]:8080")]
    [InlineData("10.1.2.3")]
    [InlineData("Solver.Example")]
    public async Task The_silos_own_pages_and_names_are_let_in(string host)
    {
        Reply reply = await _silo.GetAsync("/api/v1/jobs?limit=1", ("Host", host), ("Origin", $"http://{host}"));

        Assert.Equal(HttpStatusCode.OK, reply.Status);
    }
}
