using System.Text;
using SatCluster.Cluster.Tests.Serving;
using SatCluster.Remote;
using SatCluster.Silo.Guards;

namespace SatCluster.Cluster.Tests.Dashboard;

[Collection(BrowserFixture.Name)]
public sealed class PeoplePageTests(BrowserFixture browser)
{
    private const string Secret = "the right token";

    [BrowserFact]
    public async Task A_user_is_added_looks_after_their_own_job_alone_and_is_shut_out_when_removed()
    {
        await using TestSilo silo = await TestSilo.StartAsync(
            settings => settings with { Token = new Token(Secret), Silo = settings.Silo with { Workers = 0 } });
        await using Tab admin = await SignInAsync(silo, "#/users", Secret);
        await admin.PressAsync("Add a user…");
        await admin.TypeAsync("dialog [name=name]", "ada");
        await admin.PressAsync("Add", "dialog");
        await admin.SeeAsync(".secret code");
        string token = (await admin.TextsAsync(".secret code"))[0];
        await admin.PressAsync("Close", "dialog");
        await SubmitAsync(silo, "hers.cnf", token);
        await SubmitAsync(silo, "other.cnf", Secret);

        await using Tab ada = await SignInAsync(silo, "#/jobs", token);
        await ada.PressAsync("other.cnf");
        await ada.SeeAsync(".title", "admin");
        Assert.Empty(await ada.TextsAsync(".actions :is(a, button)"));
        await ada.PressAsync("Jobs");
        await ada.PressAsync("Mine");
        await ada.SeeRowsAsync("hers.cnf");
        await ada.PressAsync("hers.cnf");
        await ada.PressAsync("Pause");
        await ada.SeeAsync(".headline .badge", "Paused");
        await ada.PressAsync("Resume…");
        await ada.PressAsync("Resume", "dialog");
        await ada.SeeAsync(".headline .badge", "Queued");
        await ada.PressAsync("Delete…");
        await ada.PressAsync("Delete job", "dialog");
        await ada.SeeRowsAsync("other.cnf");

        await admin.PressAsync("Remove…");
        await admin.PressAsync("Remove user", "dialog");
        await ada.SeeAsync("h1", "Sign in");
    }

    private static async Task SubmitAsync(TestSilo silo, string name, string token)
    {
        using ClusterClient cluster = TestSilo.Connect(silo.Url, new ClientOptions { Token = token });
        await cluster.SubmitAsync(FormulaSource.FromBytes(name, Encoding.ASCII.GetBytes(Samples.Sat)));
    }

    private async Task<Tab> SignInAsync(TestSilo silo, string hash, string token)
    {
        Tab tab = await browser.OpenAsync(hash, silo.Url);
        await tab.TypeAsync("[type=password]", token);
        await tab.PressAsync("Sign in");
        return tab;
    }
}
