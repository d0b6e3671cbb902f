using System.Collections.Concurrent;
using PuppeteerSharp;

namespace SatCluster.Cluster.Tests.Dashboard;

/// <summary>
/// A page with cookies and downloads of its own. It collects what no page may ever do: a script's error, a breach of
/// the content security policy, and a request to anywhere but the silo.
/// </summary>
internal sealed class Tab : IAsyncDisposable
{
    public const int PatienceMilliseconds = 120_000;

    private static readonly WaitForFunctionOptions Patiently =
        new() { Timeout = PatienceMilliseconds, PollingInterval = 50 };

    private readonly Scratch _downloads;
    private readonly IBrowserContext _context;
    private readonly string _site;

    private Tab(IBrowserContext context, IPage page, Scratch downloads, string site)
    {
        (_context, Page, _downloads, _site) = (context, page, downloads, site);
        page.DefaultTimeout = page.DefaultNavigationTimeout = PatienceMilliseconds;
        page.PageError += (_, error) => Faults.Enqueue(error.Message);
        page.Console += (_, said) =>
        {
            // The browser also reports each refusal of the API, and those are expected.
            if (said.Message.Type == ConsoleType.Error
                && !said.Message.Text.StartsWith("Failed to load resource", StringComparison.Ordinal))
            {
                Faults.Enqueue(said.Message.Text);
            }
        };
        page.Request += (_, sent) =>
        {
            if (!sent.Request.Url.StartsWith(site, StringComparison.Ordinal))
                Faults.Enqueue($"a request to {sent.Request.Url}");
        };
    }

    public IPage Page { get; }

    public ConcurrentQueue<string> Faults { get; } = [];

    public static async Task<Tab> OpenAsync(IBrowser browser, string site, string hash)
    {
        var downloads = new Scratch();
        IBrowserContext context = await browser.CreateBrowserContextAsync(new BrowserContextOptions
        {
            DownloadBehavior = new DownloadBehavior { Policy = DownloadPolicy.Allow, DownloadPath = downloads.Root },
        });
        var tab = new Tab(context, await context.NewPageAsync(), downloads, site);
        await tab.GoAsync(hash);
        return tab;
    }

    public Task GoAsync(string hash) => Page.GoToAsync($"{_site}/{hash}");

    public async Task UntilAsync(string condition, params object[] arguments)
    {
        try
        {
            await Page.WaitForFunctionAsync(condition, Patiently, arguments);
        }
        catch (WaitTaskTimeoutException)
        {
            Assert.Fail($"Never true of [{string.Join(", ", arguments)}]: {condition}\n{string.Join('\n', Faults)}\n"
                + await Page.EvaluateExpressionAsync<string>("document.body.innerText"));
        }
    }

    /// <summary>Waits for a visible element that holds the text.</summary>
    public Task SeeAsync(string selector, string text = "") => UntilAsync(
        """
        (selector, text) => [...document.querySelectorAll(selector)]
            .some(found => found.checkVisibility({ visibilityProperty: true }) && found.textContent.includes(text))
        """,
        selector,
        text);

    /// <summary>Waits until the table's rows have these names, in this order.</summary>
    public Task SeeRowsAsync(params string[] names) => UntilAsync(
        "names => [...document.querySelectorAll('td a.name')].map(link => link.textContent).join('\\n') === names",
        string.Join('\n', names));

    /// <summary>Presses a button or link by the keyboard, which unlike the mouse cannot miss one that moves.</summary>
    public async Task PressAsync(string text, string scope = "body")
    {
        await UntilAsync(
            """
            (text, scope) => [...document.querySelectorAll(`${scope} :is(a, button)`)]
                .filter(control => control.textContent === text)
                .some(control => (control.focus(), document.activeElement === control))
            """,
            text,
            scope);
        await Page.Keyboard.PressAsync("Enter");
    }

    public async Task TypeAsync(string selector, string text)
    {
        await SeeAsync(selector);
        await Page.EvaluateFunctionAsync("selector => document.querySelector(selector).select()", selector);
        await Page.FocusAsync(selector);
        await Page.Keyboard.SendCharacterAsync(text);
    }

    public async Task DropAsync(params (string Name, string Text)[] files)
    {
        await SeeAsync(".drop");
        await Page.EvaluateFunctionAsync(
            """
            (names, texts) => {
                const dataTransfer = new DataTransfer();
                names.forEach((name, index) => dataTransfer.items.add(new File([texts[index]], name)));
                document.querySelector('.drop').dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true }));
            }
            """,
            files.Select(file => file.Name).ToArray(),
            files.Select(file => file.Text).ToArray());
        await SeeAsync(".files li", files[0].Name);
    }

    /// <summary>Drops files of the disk, as a file manager does.</summary>
    public async Task DropFromDiskAsync(params string[] paths)
    {
        await SeeAsync(".drop");
        BoxModelPoint middle = await (await Page.QuerySelectorAsync(".drop")).ClickablePointAsync();
        var data = new { items = Array.Empty<object>(), files = paths, dragOperationsMask = 1 };
        foreach (string type in (string[])["dragEnter", "dragOver", "drop"])
            await Page.Client.SendAsync("Input.dispatchDragEvent", new { type, x = middle.X, y = middle.Y, data });
        await SeeAsync(".files li", Path.GetFileName(paths[0]));
    }

    public async Task ChooseAsync(params string[] paths)
    {
        await SeeAsync(".drop");
        await (await Page.QuerySelectorAsync("input[type=file]")).UploadFileAsync(paths);
        await SeeAsync(".files li", Path.GetFileName(paths[0]));
    }

    public async Task<string[]> TextsAsync(string selector) => await Page.EvaluateFunctionAsync<string[]>(
        "selector => [...document.querySelectorAll(selector)].map(found => found.textContent)", selector);

    /// <summary>Presses the link, and returns the file that the browser saved.</summary>
    public async Task<string> DownloadAsync(string text, string extension)
    {
        await PressAsync(text);
        using var patience = new CancellationTokenSource(PatienceMilliseconds);
        while (true)
        {
            if (Directory.GetFiles(_downloads.Root, $"*{extension}") is [var path] && new FileInfo(path).Length > 0)
                return path;
            await Task.Delay(20, patience.Token);
        }
    }

    public async ValueTask DisposeAsync()
    {
        await _context.CloseAsync();
        _downloads.Dispose();
        Assert.Empty(Faults);
    }
}
