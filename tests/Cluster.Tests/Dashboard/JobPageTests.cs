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

        await tab.ChooseAsync(formula);
        await tab.Page.ClickAsync("[name=proof]");
        await tab.PressAsync("Submit", "form");

        await tab.SeeAsync(".headline .badge", "Unsat");
        await tab.SeeAsync(".compact td", "load");
        using FileStream proof = File.OpenRead(await tab.DownloadAsync("Download proof", ".lrat"));
        Assert.True(ProofChecker.Check(Formula.Read(formula), proof, [], CancellationToken.None).Holds);
    }

    [BrowserFact]
    public async Task A_job_shows_the_readers_warnings_and_downloads_under_its_own_name_in_any_script()
    {
        string id = (await browser.Silo.PostAsync("/api/v1/jobs?name=опыт/数独 é.cnf", "1 2 0\n-1"))["id"]!;

        await using Tab tab = await browser.OpenAsync($"#/jobs/{id}");

        await tab.SeeAsync(".headline .badge", "Sat");
        await tab.SeeAsync(".notice.warning", "line 1: the header 'p cnf VARIABLES CLAUSES' is missing");
        await tab.SeeAsync(".notice.warning", "line 2: the last clause does not end with 0");
        Assert.Equal("数独_é.cnf.model", Path.GetFileName(await tab.DownloadAsync("Download model", ".model")));
    }

    [BrowserFact]
    public async Task An_action_that_is_confirmed_after_the_end_says_that_it_came_too_late()
    {
        (string Button, string Verb, string Notice)[] actions =
            [("Cancel…", "Cancel {0}", "nothing was changed"), ("Priority…", "Change", "priority has no effect")];
        await using Tab tab = await browser.OpenAsync("#/");
        foreach ((string button, string verb, string notice) in actions)
        {
            foreach (string kind in (string[])["job", "batch"])
            {
                (string batch, string[] jobs) = await browser.Silo.StartBatchAsync("", ("late", Samples.Hard));
                await tab.GoAsync(kind == "job" ? $"#/jobs/{jobs[0]}" : $"#/batches/{batch}");
                await tab.SeeAsync(".title", kind == "job" ? jobs[0] : batch);
                await tab.PressAsync(button);
                await tab.SeeAsync("dialog form");
                await browser.Silo.PostAsync($"/api/v1/jobs/{jobs[0]}/cancel");

                await tab.PressAsync(verb.Replace("{0}", kind), "dialog");

                await tab.SeeAsync("dialog .notice", notice);
                await tab.PressAsync("Close", "dialog");
            }
        }
    }

    [BrowserFact]
    public async Task Every_label_of_the_cube_tree_stands_out_from_its_cube_in_both_themes()
    {
        // WCAG 2 asks small text for a contrast of 4.5. Each state is drawn from the cheapest cube to the costliest.
        const string LeastContrast =
            """
            async theme => {
                const { cubeStates, icicle, linked } = await import('/assets/charts/icicle.js');
                document.documentElement.dataset.theme = theme;
                const linear = part => (part <= 0.04045 ? part / 12.92 : ((part + 0.055) / 1.055) ** 2.4);
                const luminance = colour => [0.2126, 0.7152, 0.0722]
                    .reduce((sum, weight, at) => sum + weight * linear(echarts.color.parse(colour)[at] / 255), 0.05);
                return Math.min(...Object.keys(cubeStates).flatMap(state => {
                    const cubes = Array.from({ length: 40 }, (_, at) =>
                        ({ parent: at ? 0 : null, literal: at, state, share: 1, closed_share: 1, ticks: 2 ** at }));
                    const [{ renderItem }] = icicle(linked(cubes)[0]).options().series;
                    return cubes.map((_, dataIndex) => {
                        const [box] = renderItem({ dataIndex }, { getWidth: () => 4000, getHeight: () => 99 }).children;
                        const ratio = luminance(box.style.fill) / luminance(box.textContent.style.fill);
                        return Math.max(ratio, 1 / ratio);
                    });
                }));
            }
            """;
        await using Tab tab = await browser.OpenAsync("#/submit");
        await tab.SeeAsync("h1", "Submit");

        foreach (string theme in (string[])["light", "dark"])
            Assert.InRange(await tab.Page.EvaluateFunctionAsync<double>(LeastContrast, theme), 4.5, 21);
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
            await tab.TypeAsync("dialog input", "9999999999");
            await tab.PressAsync("Change", "dialog");
            await tab.SeeAsync("dialog .notice", "Priority takes a whole number");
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
