using System.Diagnostics;
using System.Text.Json;
using Microsoft.Data.Sqlite;
using Microsoft.VisualBasic.FileIO;
using PuppeteerSharp;
using SatCluster.Client.Terminal;
using SatCluster.Silo.Stores;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;
using SatCluster.Workbench.Batches;
using SatCluster.Workbench.Batches.Watched;

namespace SatCluster.Cluster.Tests.Dashboard;

[Collection(BrowserFixture.Name)]
public sealed class BatchPageTests(BrowserFixture browser)
{
    private const string Markup = "<img src=x onerror=\"document.title='run'\">.cnf";
    private const string Spreadsheet = "=HYPERLINK(\"x\",\"y\")&1.cnf";
    private const string BrokenMarkup = "<b>broken's.cnf";

    [BrowserFact]
    public async Task Names_that_hold_markup_or_a_spreadsheet_formula_stay_text_in_every_view_and_in_the_export()
    {
        await using Tab tab = await browser.OpenAsync("#/submit");
        await tab.DropAsync((Markup, Samples.Sat), (Spreadsheet, Samples.Unsat), (BrokenMarkup, Samples.Broken));
        await tab.PressAsync("Submit", "form");

        await tab.SeeAsync(".files .notice.error", $"{BrokenMarkup}: line 2");
        await AssertNoMarkupAsync();
        await tab.PressAsync("Open the batch");
        await tab.SeeAsync(".headline", $"{Markup} and 2 more1 failed");
        await tab.SeeRowsAsync(Markup, Spreadsheet, BrokenMarkup);
        await tab.SeeAsync(".chart.medium canvas");
        await AssertNoMarkupAsync();

        using var csv = new TextFieldParser(await tab.DownloadAsync("Export CSV", ".csv")) { Delimiters = [","] };
        string[][] rows = [.. Enumerable.Range(0, 4).Select(_ => csv.ReadFields()![..2])];
        Assert.Equal(
            [["file", "status"], [Markup, "sat"], ["'" + Spreadsheet, "unsat"], [BrokenMarkup, "error"]], rows);
        Assert.True(csv.EndOfData);

        await tab.PressAsync(BrokenMarkup);
        await tab.SeeAsync(".notice.error", BrokenMarkup);
        await AssertNoMarkupAsync();
        foreach (string view in (string[])["Overview", "Batches", "Jobs"])
        {
            await tab.PressAsync(view, "nav");
            await tab.SeeAsync("h1", view);
            await tab.SeeAsync("td", Markup);
            await AssertNoMarkupAsync();
        }

        async Task AssertNoMarkupAsync() => Assert.Null(await tab.Page.QuerySelectorAsync("main :is(img, b)"));
    }

    [BrowserFact]
    public async Task An_arriving_batch_does_not_look_done_and_its_rerun_is_linked()
    {
        (string batch, _) = await browser.Silo.StartBatchAsync("name=arriving", ("a.cnf", Samples.Sat));
        string route = $"/api/v1/batches/{batch}";
        await browser.Silo.PostAsync($"{route}/announce");
        await using Tab tab = await browser.OpenAsync($"#/batches/{batch}");
        await tab.SeeAsync(".stat", "–1 of 1+");
        await browser.Silo.PostAsync($"{route}/announce?expected=10");
        await tab.SeeAsync(".stat", "10%1 of 10");
        await tab.SeeAsync(".headline .badge", "Arriving");

        await browser.Silo.PostAsync($"{route}/pause");
        await browser.Silo.PostFormAsync($"{route}/jobs", ("b.cnf", Samples.Unsat));
        await browser.Silo.PostAsync($"{route}/cancel");
        await browser.Silo.PostAsync($"{route}/rerun");

        await tab.PressAsync("its rerun");
        await tab.SeeAsync(".title", "rerun of an earlier batch");
        await tab.SeeRowsAsync("b.cnf");
        await tab.PressAsync("Latest results");
        await tab.SeeRowsAsync("a.cnf", "b.cnf");
        await tab.SeeAsync("td .badge", "Unsat");
        string[] rows = File.ReadAllLines(await tab.DownloadAsync("Export CSV", ".csv"));
        Assert.Equal(["status", "sat", "unsat"], rows.Select(row => row.Split(',')[1]));
    }

    [BrowserFact]
    public async Task The_table_is_paged_sorted_and_filtered_and_a_reload_keeps_the_choices()
    {
        string[] names = [.. Enumerable.Range(10, 30).Select(number => $"f{number}.cnf")];
        await using Tab tab = await browser.OpenAsync("#/submit");
        await tab.DropAsync([.. names.Select(name => (name, name[2] == '5' ? Samples.Unsat : Samples.Sat))]);
        await tab.PressAsync("Submit", "form");
        await tab.SeeAsync(".stat", "30 of 30");
        await tab.SeeRowsAsync(names[..25]);

        await tab.Page.Keyboard.TypeAsync("]");
        await tab.SeeRowsAsync(names[25..]);
        await tab.PressAsync("Unsat");
        await tab.SeeRowsAsync("f15.cnf", "f25.cnf", "f35.cnf");
        await tab.PressAsync("Formula");
        await tab.SeeAsync("th[aria-sort=ascending]", "Formula");
        await tab.PressAsync("Formula");
        await tab.SeeRowsAsync("f35.cnf", "f25.cnf", "f15.cnf");
        await tab.Page.Keyboard.TypeAsync("/ F2 ");
        await tab.SeeRowsAsync("f25.cnf");

        await tab.Page.ReloadAsync();
        await tab.SeeRowsAsync("f25.cnf");
        await tab.TypeAsync("[type=search]", "%");
        await tab.SeeAsync(".empty", "No job matches");
    }

    [BrowserFact]
    public async Task Rows_with_long_paths_show_all_that_tells_them_apart()
    {
        const string NothingIsCut =
            """
            () => [...document.querySelectorAll('td.wide, td.outcome, h1')]
                .every(cell => cell.scrollWidth <= cell.clientWidth && cell.scrollHeight <= cell.clientHeight + 1)
            """;
        string shared = string.Concat(Enumerable.Repeat("a-long-folder-of-benchmarks/", 6));
        string stem = new('x', 150);
        string[] rest = [$"one/{stem}.cnf", $"two/{stem}.cnf", $"two/{stem}-b.cnf"];
        (string batch, string[] jobs) = await browser.Silo.StartBatchAsync(
            $"name={shared}",
            (shared + rest[0], Samples.Broken),
            (shared + rest[1], "p cnf 1 2\n1 0\n"),
            (shared + rest[2], Samples.Sat));

        await using Tab tab = await browser.OpenAsync($"#/batches/{batch}");

        await tab.SeeRowsAsync([.. rest.Select(name => $"…/{name}")]);
        await tab.SeeAsync("td", "submit it with “Accept fewer clauses than declared”");
        await tab.SeeAsync("td", "found 'two'");
        Assert.All((await tab.TextsAsync("td.outcome"))[..2], error => Assert.StartsWith("line 2: ", error));
        await tab.UntilAsync(NothingIsCut);
        await tab.GoAsync($"#/jobs/{jobs[1]}");
        await tab.SeeAsync(".notice.error", "submit it with “Accept fewer clauses than declared”");

        await browser.Silo.PostAsync($"/api/v1/jobs?name={shared}last-folder/", Samples.Sat);
        await tab.GoAsync("#/jobs?name=last-folder");
        await tab.SeeRowsAsync("…/last-folder/");
    }

    [BrowserFact]
    public async Task The_badge_says_how_many_jobs_have_no_answer_and_a_rerun_says_what_it_takes()
    {
        (string batch, _) = await browser.Silo.StartBatchAsync("", ("a", Samples.Sat), ("b", Samples.Unsat));
        await using Tab tab = await browser.OpenAsync($"#/batches/{batch}");
        await tab.SeeAsync(".headline .badge.sat", "Done");

        (batch, string[] jobs) = await browser.Silo.StartBatchAsync("", ("a", Samples.Sat), ("b", Samples.Hard));
        await browser.Silo.PostAsync($"/api/v1/jobs/{jobs[1]}/cancel");
        await tab.GoAsync($"#/batches/{batch}");
        await tab.SeeAsync(".headline .badge.cancelled", "1 cancelled");
        await SeeRerunAsync("the 1 job that", "As before: none");

        (batch, _) = await browser.Silo.StartBatchAsync("timeout=0.02", ("a", Samples.Endless), ("b", Samples.Endless));
        await tab.GoAsync($"#/batches/{batch}");
        await tab.SeeAsync(".headline .badge.unknown", "All unknown");
        await browser.Silo.PostFormAsync(
            $"/api/v1/batches/{batch}/jobs?timeout=0.03", ("c", Samples.Endless), ("d", Samples.Broken));
        await tab.SeeAsync(".stat", "4 of 4");
        await tab.SeeAsync(".headline .badge", "All unsolved");
        await SeeRerunAsync("the 3 jobs that", "As before: 20 ms to 30 ms");

        (batch, _) = await browser.Silo.StartBatchAsync("", ("a", Samples.Sat), ("b", Samples.Broken));
        Task<IResponse> asked = tab.Page.WaitForResponseAsync(answer => answer.Url.Contains($"{batch}/rerun"));
        await tab.GoAsync($"#/batches/{batch}");
        Assert.Contains("\"jobs\":0", await (await asked).TextAsync());
        await tab.SeeAsync(".headline .badge.error", "1 failed");
        Assert.Equal(["Delete…"], await tab.TextsAsync(".actions button"));

        async Task SeeRerunAsync(string number, string timeout)
        {
            await tab.PressAsync("Rerun unsolved…");
            await tab.SeeAsync("dialog p", number);
            await tab.SeeAsync($"dialog [name=timeout][placeholder='{timeout}']");
            await tab.PressAsync("Back", "dialog");
        }
    }

    [BrowserFact]
    public async Task Neither_a_wait_in_the_queue_nor_a_cancel_distorts_the_rate()
    {
        const string Rate =
            """
            () => {
                const [, figure, unit] = document.querySelector('.stats').textContent.match(/Rate(.+)jobs per (.)/);
                return Number(figure.replace('K', 'e3')) / { s: 1, m: 60, h: 3600 }[unit];
            }
            """;
        var age = Stopwatch.StartNew();
        (string batch, _) = await browser.Silo.StartBatchAsync(
            "", [("easy", Samples.Sat), .. Enumerable.Repeat(("hard", Samples.Hard), 60)]);
        try
        {
            // As if it had waited for 100 days.
            string store = JobStores.FilesIn(browser.Silo.Settings.Silo.DataFolder!).First();
            using var database = new SqliteConnection($"Data Source={store};Pooling=false");
            database.Open();
            using var backdate = new SqliteCommand(
                $"UPDATE batches SET created = created - 8640000000 WHERE id = '{batch}'", database);
            Assert.Equal(1, backdate.ExecuteNonQuery());

            await using Tab tab = await browser.OpenAsync($"#/batches/{batch}");
            await tab.SeeAsync(".stat", "Elapsed100 d");
            await tab.SeeAsync(".stat", "1 of 61");
            double before = await tab.Page.EvaluateFunctionAsync<double>(Rate);
            Assert.Matches(@"^Time left≈ \d+ (s|min|h)", (await tab.TextsAsync(".stat"))[1]);

            await tab.PressAsync("Cancel…");
            await tab.PressAsync("Cancel batch", "dialog");

            await tab.SeeAsync(".headline .badge", "60 cancelled");

            // The page rounds to three digits.
            double after = await tab.Page.EvaluateFunctionAsync<double>(Rate);
            Assert.InRange(after, 0.99 / age.Elapsed.TotalSeconds, 1.01 * before);
        }
        finally
        {
            await browser.Silo.PostAsync($"/api/v1/batches/{batch}/cancel");
        }
    }

    [BrowserFact]
    public async Task A_local_batch_counts_the_answers_that_it_reuses()
    {
        using var folder = new Scratch();
        folder.Write("formulas/a.cnf", Samples.Sat);
        folder.Write("formulas/b.cnf", Samples.Unsat);
        folder.Write("formulas/c.cnf", "1 2 0\n");
        var plan = new BatchPlan([folder["formulas"]], folder["rows.csv"], ReadOptions.Default, SolveOptions.Default)
        {
            DataFolder = folder["data"],
        };

        await WatchAsync(async tab =>
        {
            await tab.PressAsync("…/c.cnf");
            await tab.SeeAsync(".notice.warning", "is missing");
        });
        await WatchAsync(async tab =>
        {
            await tab.SeeAsync(".caption", "3 answers came from an earlier run");
            await tab.SeeAsync(".jobs .empty", "Nothing had to be solved");
            await tab.SeeAsync(".chart.medium canvas");
            await tab.PressAsync("Overview", "nav");
            await tab.SeeAsync(".title", "3 jobs");
        });

        async Task WatchAsync(Func<Tab, Task> look)
        {
            using WatchedBatch batch = await Task.Run(() => new WatchedBatch(plan, "in", 0, CancellationToken.None));
            await Task.Run(() => batch.Run(new BatchDisplay()));
            string[] address = batch.Url.Split("/#");
            await using Tab tab = await browser.OpenAsync($"#{address[1]}", address[0]);
            await tab.SeeAsync(".stat", "3 of 3");
            await tab.SeeAsync(".tally", "Sat2Unsat1");
            await tab.SeeAsync(".headline .badge", "Done");
            await look(tab);
        }
    }

    [BrowserFact]
    public async Task A_batch_is_reprioritised_cancelled_and_its_unsolved_jobs_are_rerun()
    {
        await using Tab tab = await browser.OpenAsync("#/submit");
        await tab.DropAsync(("easy.cnf", Samples.Sat), ("endless.cnf", Samples.Endless));
        await tab.PressAsync("Submit", "form");
        await tab.SeeAsync(".stat", "1 of 2");

        await tab.PressAsync("Priority…");
        await tab.TypeAsync("dialog input", "-3");
        await tab.PressAsync("Change", "dialog");
        await tab.SeeAsync(".title", "priority -3");
        await tab.PressAsync("Cancel…");
        await tab.PressAsync("Cancel batch", "dialog");
        await tab.SeeAsync("td .badge", "Cancelled");

        await tab.PressAsync("Rerun unsolved…");
        await tab.TypeAsync("dialog [name=timeout]", "1e9");
        await tab.PressAsync("Rerun", "dialog");
        await tab.SeeAsync("dialog .notice", "Timeout takes seconds");
        await tab.TypeAsync("dialog [name=timeout]", "0.05");
        await tab.PressAsync("Rerun", "dialog");

        await tab.SeeAsync("h1", "(rerun)");
        await tab.SeeRowsAsync("endless.cnf");
        await tab.SeeAsync("td .badge", "Unknown");
        JsonElement row = (await browser.Silo.GetAsync($"/api/v1/jobs?batch={tab.Page.Url.Split('/')[^1]}")).Json
            .GetProperty("items")[0];
        Assert.Equal(0.05, row.GetProperty("options").GetProperty("timeout").GetDouble());
    }
}
