using System.Text.Json;
using Microsoft.VisualBasic.FileIO;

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
        await tab.SeeAsync(".headline", $"{Markup} and 2 moreDone");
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
        await tab.Page.Keyboard.TypeAsync("/F2");
        await tab.SeeRowsAsync("f25.cnf");

        await tab.Page.ReloadAsync();
        await tab.SeeRowsAsync("f25.cnf");
        await tab.TypeAsync("[type=search]", "%");
        await tab.SeeAsync(".empty", "No job matches");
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
