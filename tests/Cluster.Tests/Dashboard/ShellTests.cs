using System.Text.RegularExpressions;
using PuppeteerSharp;
using SatCluster.Cluster.Tests.Client;
using SatCluster.Cluster.Tests.Serving;
using SatCluster.Silo.Guards;
using SatCluster.Silo.Serving;
using SatCluster.Support;

namespace SatCluster.Cluster.Tests.Dashboard;

/// <summary>What all views share: signing in, the connection, the theme, the keys and the security policy.</summary>
[Collection(BrowserFixture.Name)]
public sealed partial class ShellTests(BrowserFixture browser)
{
    private const string Secret = "the right token";

    [BrowserFact]
    public async Task A_signed_in_page_says_when_its_silo_is_gone_and_goes_on_with_the_next()
    {
        string site = $"http://127.0.0.1:{LoopbackPorts.Take()}";
        using var store = new Scratch();
        TestSilo? silo = await StartAsync();
        try
        {
            await using Tab tab = await browser.OpenAsync("#/batches", site);
            await tab.TypeAsync("[type=password]", "a wrong token");
            await tab.PressAsync("Sign in");
            await tab.SeeAsync(".notice", "The token is wrong");
            await tab.TypeAsync("[type=password]", Secret);
            await tab.PressAsync("Sign in");
            await tab.SeeAsync(".empty", "No batches yet");
            await tab.SeeAsync("#connection", "Live");
            Assert.Empty(await tab.Page.EvaluateExpressionAsync<string>("document.cookie"));

            await silo.DisposeAsync();
            silo = null;
            await tab.SeeAsync("#lost", "Connection lost");
            silo = await StartAsync();
            await silo.PostAsync("/api/v1/batches?name=later", "", ("Authorization", $"Bearer {Secret}"));
            await tab.SeeRowsAsync("later");
            await tab.UntilAsync("() => document.getElementById('lost').hidden");

            await tab.PressAsync("Sign out");
            await tab.SeeAsync("h1", "Sign in");
            await tab.Page.ReloadAsync();
            await tab.SeeAsync("h1", "Sign in");
        }
        finally
        {
            await (silo?.DisposeAsync() ?? default);
        }

        Task<TestSilo> StartAsync() => TestSilo.StartAsync(settings => settings with
        {
            Silo = settings.Silo with { DataFolder = store.Root },
            Urls = [HttpAddress.Parse(site)],
            Token = new Token(Secret),
        });
    }

    [BrowserFact]
    public async Task Keys_switch_the_view_and_the_theme_and_the_theme_is_kept()
    {
        const string Background = "getComputedStyle(document.documentElement).backgroundColor";
        await using Tab tab = await browser.OpenAsync($"#/jobs/{new string('0', 32)}");
        await tab.SeeAsync(".empty", "There is no job");
        string before = await tab.Page.EvaluateExpressionAsync<string>(Background);

        await tab.Page.Keyboard.TypeAsync("bt");

        await tab.SeeAsync("h1", "Batches");
        await tab.Page.ReloadAsync();
        await tab.SeeAsync("h1", "Batches");
        Assert.NotEqual(before, await tab.Page.EvaluateExpressionAsync<string>(Background));
        await tab.Page.Keyboard.TypeAsync("?");
        await tab.SeeAsync("dialog", "Switch the theme");
    }

    [BrowserFact]
    public async Task The_browser_refuses_to_take_text_for_markup_or_code()
    {
        await using Tab tab = await browser.OpenAsync("#/submit");
        await tab.SeeAsync("h1", "Submit");

        foreach (string slip in (string[])["document.body.innerHTML = '<b>'", "setTimeout('1')"])
            await Assert.ThrowsAsync<EvaluationFailedException>(() => tab.Page.EvaluateExpressionAsync(slip));

        await tab.SeeAsync("h1", "Submit");
        tab.Faults.Clear();
    }

    [BrowserFact]
    public async Task A_local_batch_is_watched_and_cancelled_and_still_writes_its_rows()
    {
        using var folder = new Scratch();
        folder.Write("in/a.cnf", Samples.Sat);
        folder.Write("in/b.cnf", Samples.Unsat);
        folder.Write("in/c.cnf", Samples.Broken);
        folder.Write("in/d.cnf", Samples.Endless);
        string[] arguments = ["batch", "in", "--out", "rows.csv", "--models", "--proofs", "proofs", "--data", "data"];
        int port = LoopbackPorts.Take();
        using Tool tool = Tool.Start(folder, [.. arguments, "--dashboard", "--dashboard-port", $"{port}"]);
        tool.WaitUntil(() => File.Exists(folder["rows.csv"]));

        await using Tab tab = await browser.OpenAsync("#/batches", $"http://127.0.0.1:{port}");
        await tab.PressAsync("in");
        await tab.SeeAsync(".stat", "3 of 4");
        await tab.SeeAsync("td", "line 2");
        tool.WaitUntil(() => File.ReadAllLines(folder["rows.csv"]).Length == 4);
        await tab.PressAsync("Cancel…");
        await tab.PressAsync("Cancel batch", "dialog");

        Outcome run = tool.Wait();
        await tab.SeeAsync("#lost", "Connection lost");
        Assert.Contains($"http://127.0.0.1:{port}/#/batches/", run.Errors);
        string[] rows = [.. File.ReadAllLines(folder["rows.csv"]).Skip(1).Order(StringComparer.Ordinal)];
        Assert.Equal(["sat", "unsat", "error", "cancelled"], rows.Select(row => row.Split(',')[1]));
        Assert.Contains("[1,-2,3]", rows[0]);
        Tool.Run(folder, "check", "in/b.cnf", "--proof", ProofPath().Match(rows[1]).Value).AssertAnswer(0, "VERIFIED");
        Assert.Empty(Directory.GetFileSystemEntries(folder[".tmp"]));

        File.Delete(folder["in/d.cnf"]);
        Assert.Equal(2, Tool.Run(folder, [.. arguments, "--json"]).Json.GetProperty("reused").GetInt32());
    }

    [GeneratedRegex(@"proofs/[^,]*")]
    private static partial Regex ProofPath();
}
