using SatCluster.Solver.Formulas;
using SatCluster.Solver.Proofs.Checking;
using SatCluster.Support;

namespace SatCluster.Cluster.Tests.Dashboard;

[Collection(BrowserFixture.Name)]
public sealed class JobPageTests(BrowserFixture browser)
{
    [BrowserFact]
    public async Task A_pasted_formula_shows_its_error_in_place_and_once_mended_gives_its_model()
    {
        await using Tab tab = await browser.OpenAsync("#/submit");
        await tab.PressAsync("Paste");

        await tab.TypeAsync("textarea", Samples.Broken);
        await tab.PressAsync("Submit", "form");

        await tab.SeeAsync("#paste-remarks", "pasted.cnf: line 2");
        Assert.Equal("1 two 0", await tab.Page.EvaluateFunctionAsync<string>(
            "() => { const { value, selectionStart, selectionEnd } = document.activeElement; "
            + "return value.slice(selectionStart, selectionEnd); }"));

        await tab.TypeAsync("textarea", Samples.Sat);
        await tab.PressAsync("Submit", "form");

        await tab.SeeAsync(".headline .badge", "Sat");
        Assert.Equal("v 1 -2 3 0\n", File.ReadAllText(await tab.DownloadAsync("Download model", ".model")));
    }

    [BrowserFact]
    public async Task A_chosen_file_gives_a_proof_that_checks()
    {
        string formula = Samples.Example("pigeons.cnf");
        await using Tab tab = await browser.OpenAsync("#/submit");
        await tab.SeeAsync(".drop");

        await (await tab.Page.QuerySelectorAsync("input[type=file]")).UploadFileAsync(formula);
        await tab.SeeAsync(".files", "pigeons.cnf");
        await tab.Page.ClickAsync("[name=proof]");
        await tab.PressAsync("Submit", "form");

        await tab.SeeAsync(".headline .badge", "Unsat");
        await tab.SeeAsync(".compact td", "load");
        using FileStream proof = File.OpenRead(await tab.DownloadAsync("Download proof", ".lrat"));
        Assert.True(ProofChecker.Check(Formula.Read(formula), proof, [], CancellationToken.None).Holds);
    }

    [BrowserFact]
    public async Task A_running_job_is_watched_reprioritised_and_cancelled()
    {
        const string CubesClosed =
            "Number([...document.querySelectorAll('.stat')].find(stat => stat.textContent.startsWith('Cubes'))"
            + ".querySelector('strong').textContent.replaceAll(',', ''))";
        string endless = PlainDimacs.ToText(StructuredClauses.KSat(new Random(1), 800, 3800));
        string id =
            (await browser.Silo.PostAsync("/api/v1/jobs?name=endless&strategy=cubes&workers=1", endless))["id"]!;
        try
        {
            await using Tab tab = await browser.OpenAsync("#/");
            await tab.SeeAsync("tr .badge", "Busy");
            await tab.SeeAsync(".panel canvas");
            await tab.PressAsync("endless");

            await tab.SeeAsync(".chart.tall canvas");
            await tab.SeeAsync(".chart.lanes canvas");
            long cubes = await tab.Page.EvaluateExpressionAsync<long>(CubesClosed);
            await tab.UntilAsync($"before => {CubesClosed} > before", cubes);
            await tab.UntilAsync(
                """
                () => {
                    const canvas = document.querySelector('.lanes canvas'), box = canvas.getBoundingClientRect();
                    const pointer = { clientX: box.right - 60, clientY: box.top + 17, bubbles: true };
                    canvas.dispatchEvent(new MouseEvent('mousemove', pointer));
                    return document.querySelector('.tip')?.textContent.startsWith('Worker 0');
                }
                """);
            await tab.Page.FocusAsync(".chart.tall");
            await tab.Page.Keyboard.PressAsync("ArrowDown");
            await tab.SeeAsync(".caption strong", "Cube ");

            await tab.PressAsync("Priority…");
            await tab.TypeAsync("dialog input", "7");
            await tab.PressAsync("Change", "dialog");
            await tab.SeeAsync(".title", "priority 7");
            await tab.PressAsync("Cancel…");
            await tab.PressAsync("Cancel job", "dialog");

            await tab.SeeAsync(".headline .badge", "Cancelled");
            Assert.Equal("cancelled", (await browser.Silo.GetAsync($"/api/v1/jobs/{id}"))["status"]);
        }
        finally
        {
            await browser.Silo.PostAsync($"/api/v1/jobs/{id}/cancel");
        }
    }
}
