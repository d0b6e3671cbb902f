using System.Net;
using System.Text.Json;
using PuppeteerSharp;
using SatCluster.Cluster.Tests.Serving;
using SatCluster.Silo.Guards;

namespace SatCluster.Cluster.Tests.Dashboard;

/// <summary>Whatever goes wrong on the way, the form stores what was asked for once, and loses nothing.</summary>
[Collection(BrowserFixture.Name)]
public sealed class SubmitPageTests(BrowserFixture browser)
{
    private const string Headless = "1 2 0\n";

    // Every POST reaches the silo, and its reply then goes through window.onReply.
    private const string InterceptReplies =
        """
        () => {
            const send = fetch;
            window.fetch = (url, options) =>
                send(url, options).then(reply => (options.method === 'POST' ? window.onReply(reply) : reply));
        }
        """;

    private const string LoseReplies = "window.onReply = () => Promise.reject(new TypeError('lost'))";
    private const string PassReplies = "window.onReply = reply => reply";
    private const string HoldReply = "window.onReply = reply => new Promise(go => (window.release = () => go(reply)))";

    private readonly string _name = $"{Guid.NewGuid():N}";

    [BrowserFact]
    public async Task A_dropped_file_that_is_mended_on_disk_is_answered_when_submitted_or_dropped_again()
    {
        using var folder = new Scratch();
        await using Tab tab = await browser.OpenAsync("#/submit");
        (string, bool)[] cases = [(Samples.Broken, false), ("", false), (Samples.Broken, true)];
        foreach ((string fault, bool dropsAgain) in cases)
        {
            string file = folder.Write($"{_name}.cnf", fault);
            await tab.DropFromDiskAsync(file);
            await SubmitAsync(tab, "could not be read");

            Mend(file);
            if (dropsAgain)
            {
                await tab.DropFromDiskAsync(file);
                await tab.UntilAsync("() => !document.querySelector('.files .notice')");
            }

            await tab.PressAsync("Submit", "form");
            await tab.SeeAsync(".headline", $"{_name}.cnfSat");
            await tab.PressAsync("Submit", "nav");
        }

        Assert.Equal(3, await CountJobsAsync());
    }

    [BrowserFact]
    public async Task A_chosen_file_that_has_changed_says_so_and_is_answered_when_chosen_again()
    {
        using var folder = new Scratch();
        await using Tab tab = await browser.OpenAsync("#/submit");
        foreach (string fault in (string[])[Samples.Broken, ""])
        {
            string file = folder.Write($"{_name}.cnf", fault);
            await tab.ChooseAsync(file);
            await SubmitAsync(tab, "could not be read");
            Mend(file);

            await SubmitAsync(tab, "1 file must be added again");
            Assert.StartsWith("This file has changed", Assert.Single(await tab.TextsAsync(".files .notice")));
            await tab.ChooseAsync(file);
            await tab.UntilAsync("() => !document.querySelector('.files .notice')");
            await tab.PressAsync("Submit", "form");

            await tab.SeeAsync(".headline", $"{_name}.cnfSat");
            await tab.PressAsync("Submit", "nav");
        }
    }

    [BrowserFact]
    public async Task A_refusal_names_the_pages_own_control_and_the_next_file_takes_the_refused_ones_place()
    {
        await using Tab tab = await browser.OpenAsync("#/submit");
        await tab.DropAsync(($"{_name}-cut.cnf", "p cnf 1 2\n1 0\n"));
        await SubmitAsync(tab, "could not be read");
        await tab.SeeAsync(".files .notice", "submit it with “Accept fewer clauses than declared”");
        await tab.SeeAsync("label", "Accept fewer clauses than declared");

        await tab.DropAsync(($"{_name}-good.cnf", Samples.Sat));
        await tab.PressAsync("Submit", "form");

        await tab.SeeAsync(".headline", $"{_name}-good.cnfSat");
        Assert.Equal(1, await CountJobsAsync());
    }

    [BrowserFact]
    public async Task A_double_click_on_a_formula_with_a_warning_makes_one_job()
    {
        await using Tab tab = await browser.OpenAsync("#/submit");
        await PasteAsync(tab, Headless);

        await tab.Page.ClickAsync("form .primary", new PuppeteerSharp.Input.ClickOptions { Count = 2 });
        await tab.SeeAsync("[role=status]", "with remarks on 1 formula");
        await tab.PressAsync("Submit", "form");

        await tab.PressAsync("Open the job");
        await tab.SeeAsync(".headline", $"{_name}Sat");
        Assert.Equal(1, await CountJobsAsync());
    }

    [BrowserFact]
    public async Task Submitting_again_after_a_lost_reply_makes_nothing_twice_even_after_a_reload()
    {
        await using Tab tab = await browser.OpenAsync("#/submit");
        await PasteAsync(tab, Samples.Sat);
        await InterceptAsync(tab, LoseReplies);
        await SubmitAsync(tab, "The silo does not answer");
        await tab.Page.ReloadAsync();
        await tab.PressAsync("Submit", "form");
        await tab.SeeAsync(".headline", $"{_name}Sat");
        Assert.Equal(1, await CountJobsAsync());

        await tab.PressAsync("Submit", "nav");
        await tab.PressAsync("Files");
        await tab.DropAsync(($"{_name}-a", Samples.Sat), ($"{_name}-b", Samples.Sat));
        await InterceptAsync(tab, LoseReplies);
        await SubmitAsync(tab, "The silo does not answer");
        await tab.DropAsync(($"{_name}-c", Samples.Sat));
        await tab.Page.EvaluateExpressionAsync(PassReplies);
        await tab.PressAsync("Submit", "form");
        await tab.SeeAsync(".stat", "3 of 3");
        Assert.Equal(4, await CountJobsAsync());
    }

    [BrowserFact]
    public async Task Other_options_after_a_lost_reply_make_a_second_job_only_when_the_user_insists()
    {
        await using Tab tab = await browser.OpenAsync("#/submit");
        await PasteAsync(tab, Samples.Sat);
        await InterceptAsync(tab, LoseReplies);
        await SubmitAsync(tab, "The silo does not answer");
        await tab.Page.EvaluateExpressionAsync(PassReplies);
        await tab.TypeAsync("[name=timeout]", "5");

        await SubmitAsync(tab, "The earlier try did reach the silo");
        Assert.Equal(1, await CountJobsAsync());
        await tab.PressAsync("Submit", "form");

        await tab.SeeAsync(".facts", "timeout5 s");
        Assert.Equal(2, await CountJobsAsync());
    }

    [BrowserFact]
    public async Task Files_whose_options_are_refused_leave_no_batch()
    {
        int before = (await ListAsync("batches")).Length;
        await using Tab tab = await browser.OpenAsync("#/submit");
        await tab.DropAsync(("a.cnf", Samples.Sat), ("b.cnf", Samples.Unsat));
        await tab.TypeAsync("[name=timeout]", "1e9");

        await SubmitAsync(tab, "Timeout takes seconds");
        (await browser.Silo.PostFormAsync("/api/v1/batches/jobs", (new string('n', 5000), Samples.Sat)))
            .AssertProblem(HttpStatusCode.BadRequest, "a name has at most");
        Assert.Equal(before, (await ListAsync("batches")).Length);

        await tab.TypeAsync("[name=timeout]", "60");
        await tab.PressAsync("Submit", "form");
        await tab.SeeAsync(".stat", "2 of 2");
        Assert.Equal(before + 1, (await ListAsync("batches")).Length);
    }

    [BrowserFact]
    public async Task A_pasted_formula_outlasts_another_view_a_reload_and_the_end_of_the_sign_in()
    {
        const string Secret = "the right token";
        await using TestSilo silo = await TestSilo.StartAsync(settings => settings with { Token = new Token(Secret) });
        await using Tab tab = await browser.OpenAsync("#/submit", silo.Url);
        await SignInAsync();
        await PasteAsync(tab, Samples.Unsat);
        await tab.Page.ClickAsync("[name=proof]");

        await tab.PressAsync("Jobs", "nav");
        await tab.SeeAsync("h1", "Jobs");
        await tab.PressAsync("Submit", "nav");
        await tab.UntilAsync("text => document.querySelector('textarea')?.value === text", Samples.Unsat);
        await tab.Page.ReloadAsync();
        await tab.SeeAsync("textarea");
        await tab.Page.Client.SendAsync("Network.clearBrowserCookies");
        await tab.PressAsync("Submit", "form");
        await SignInAsync();
        await tab.SeeAsync("[role=status]", "Your sign-in had ended");
        await tab.PressAsync("Submit", "form");

        await tab.SeeAsync(".headline", $"{_name}Unsat");
        await tab.SeeAsync(".actions", "Download proof");

        async Task SignInAsync()
        {
            await tab.TypeAsync("[type=password]", Secret);
            await tab.PressAsync("Sign in");
        }
    }

    [BrowserFact]
    public async Task A_file_that_is_dropped_during_a_send_is_kept_and_the_browser_asks_before_it_is_lost()
    {
        await using Tab tab = await browser.OpenAsync("#/submit");
        await tab.DropAsync(($"{_name}-first", Samples.Sat));
        await InterceptAsync(tab, HoldReply);
        await tab.PressAsync("Submit", "form");
        await tab.UntilAsync("() => 'release' in window");

        await tab.DropAsync(($"{_name}-second", Samples.Unsat));
        await tab.Page.EvaluateExpressionAsync($"{PassReplies}; release()");

        await tab.SeeAsync("[role=status]", "What you added meanwhile is not yet sent");
        var asked = new TaskCompletionSource<Dialog>();
        tab.Page.Dialog += (_, opened) => asked.TrySetResult(opened.Dialog);
        await tab.Page.EvaluateExpressionAsync("setTimeout(() => location.reload())");
        await (await asked.Task.WaitAsync(TimeSpan.FromMilliseconds(Tab.PatienceMilliseconds))).Dismiss();
        await tab.PressAsync("Submit", "form");
        await tab.SeeAsync(".headline", $"{_name}-secondUnsat");
        Assert.Equal(2, await CountJobsAsync());
    }

    /// <summary>A browser tells a change by the file's time, which a test may be too quick to move.</summary>
    private static void Mend(string file)
    {
        DateTime written = File.GetLastWriteTimeUtc(file);
        File.WriteAllText(file, Samples.Sat);
        File.SetLastWriteTimeUtc(file, written.AddMinutes(1));
    }

    private static async Task SubmitAsync(Tab tab, string outcome)
    {
        await tab.PressAsync("Submit", "form");
        await tab.SeeAsync("[role=status]", outcome);
    }

    private static async Task InterceptAsync(Tab tab, string onReply)
    {
        await tab.Page.EvaluateFunctionAsync(InterceptReplies);
        await tab.Page.EvaluateExpressionAsync(onReply);
    }

    private async Task PasteAsync(Tab tab, string formula)
    {
        await tab.PressAsync("Paste");
        await tab.TypeAsync("textarea", formula);
        await tab.TypeAsync("[name=name]", _name);
    }

    // Unlike the tables, these lists are never a repeated answer.
    private async Task<int> CountJobsAsync() => (await ListAsync("jobs"))
        .Count(job => job.GetProperty("file").GetString()!.StartsWith(_name, StringComparison.Ordinal));

    private async Task<JsonElement[]> ListAsync(string route) =>
        [.. (await browser.Silo.GetAsync($"/api/v1/{route}?limit=1000")).Json.GetProperty("items").EnumerateArray()];
}
