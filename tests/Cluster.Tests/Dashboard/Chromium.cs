using PuppeteerSharp;
using SatCluster.Support;

namespace SatCluster.Cluster.Tests.Dashboard;

/// <summary>Starts a browser: this machine's, or else a copy of the distribution's that is fetched once.</summary>
internal static class Chromium
{
    private const string PathVariable = "SATCLUSTER_CHROMIUM";

    private static readonly string[] UsualNames =
    [
        "chromium", "google-chrome", "google-chrome-stable", "chromium-browser", "microsoft-edge",
        "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    ];

    private static readonly Lazy<(string Program, string? Libraries)> Located = new(Locate);

    /// <summary>Why tests that need it are skipped. Under <c>CI=true</c> they run, and fail.</summary>
    public static string? ReasonToSkip()
    {
        try
        {
            if (Environment.GetEnvironmentVariable("CI") != "true")
                _ = Located.Value;
            return null;
        }
        catch (IOException exception)
        {
            return exception.Message;
        }
    }

    public static Task<IBrowser> LaunchAsync()
    {
        (string program, string? libraries) = Located.Value;

        // Chromium refuses to start its sandbox as root.
        string[] sandbox = Environment.IsPrivilegedProcess ? ["--no-sandbox"] : [];
        var options = new LaunchOptions
        {
            ExecutablePath = program,
            Args = ["--disable-gpu", "--disable-quic", "--disable-component-update", "--no-proxy-server", .. sandbox],
            DefaultViewport = new ViewPortOptions { Width = 1280, Height = 900 },
            Timeout = Tab.PatienceMilliseconds,
        };

        // In the C locale it cannot save a file whose name is not ASCII.
        options.Env["LC_ALL"] = "C.UTF-8";
        if (libraries is not null)
            options.Env["LD_LIBRARY_PATH"] = libraries;
        return Puppeteer.LaunchAsync(options);
    }

    private static (string, string?) Locate()
    {
        if (Environment.GetEnvironmentVariable(PathVariable) is { Length: > 0 } named)
            return (Executables.Find(named) ?? throw new IOException($"{PathVariable} names no program."), null);
        if (UsualNames.Select(Executables.Find).FirstOrDefault(path => path is not null) is { } installed)
            return (installed, null);

        try
        {
            string tree = DebianPackages.Fetch("chromium", _ => ["chromium", "chromium-common"]);

            // Some of its libraries lie below /lib, and PulseAudio has a folder of its own.
            IEnumerable<string?> folders = Directory.EnumerateFiles(tree, "lib*.so*", SearchOption.AllDirectories)
                .Select(Path.GetDirectoryName).Distinct();
            return (Path.Join(tree, "usr", "lib", "chromium", "chromium"), string.Join(':', folders));
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new IOException(
                $"No Chromium is installed, and apt-get could not fetch one ({exception.Message.Trim()}). "
                + $"Install Chromium or Chrome, or set {PathVariable} to its program.", exception);
        }
    }
}

/// <summary>A test that needs <see cref="Chromium"/>.</summary>
internal sealed class BrowserFactAttribute : FactAttribute
{
    public BrowserFactAttribute() => Skip = Chromium.ReasonToSkip();
}
