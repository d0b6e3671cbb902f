using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text.Json;

namespace SatCluster.Cluster.Tests.Client;

/// <summary>The real <c>satcluster</c> executable, running in a scratch folder.</summary>
internal sealed class Tool : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);
    private static readonly string Executable = Path.Join(AppContext.BaseDirectory, "satcluster");

    private readonly Process _process;
    private readonly Task<string> _output;
    private readonly Task<string> _errors;

    private Tool(Scratch folder, string program, string[] arguments, Dictionary<string, string>? variables = null)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = folder.Root,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        start.Environment["DOTNET_ROOT"] = Path.GetFullPath("../../..", RuntimeEnvironment.GetRuntimeDirectory());
        start.Environment["TMPDIR"] = Directory.CreateDirectory(folder[".tmp"]).FullName;
        start.Environment["DOTNET_EnableDiagnostics"] = "0";
        start.Environment["TERM"] = "xterm";
        start.Environment.Remove("SATCLUSTER_TOKEN");
        start.Environment.Remove("SATCLUSTER_POSTGRES");
        foreach (string name in start.Environment.Keys.Where(IsTelemetrySetting).ToList())
            start.Environment.Remove(name);
        foreach ((string name, string value) in variables ?? [])
            start.Environment[name] = value;
        _process = Process.Start(start)!;
        _output = _process.StandardOutput.ReadToEndAsync();
        _errors = _process.StandardError.ReadToEndAsync();
    }

    public StreamWriter Input => _process.StandardInput;

    public TimeSpan ProcessorTime => _process.TotalProcessorTime;

    /// <summary>The most bytes that it has had resident.</summary>
    public long PeakMemory
    {
        get
        {
            _process.Refresh();
            return _process.PeakWorkingSet64;
        }
    }

    public static Tool Start(Scratch folder, params string[] arguments) => new(folder, Executable, arguments);

    public static Tool Start(Scratch folder, Dictionary<string, string> variables, params string[] arguments) =>
        new(folder, Executable, arguments, variables);

    public static Outcome Run(Scratch folder, params string[] arguments)
    {
        using Tool tool = Start(folder, arguments);
        tool.Input.Close();
        return tool.Wait();
    }

    /// <summary>Runs a shell line in which <c>"$0"</c> is the executable.</summary>
    public static Outcome Shell(Scratch folder, string line, params string[] arguments)
    {
        using var tool = new Tool(folder, "sh", ["-c", line, Executable, .. arguments]);
        return tool.Wait();
    }

    /// <summary>Pads the text to more than a pipe holds, so the command is reading by the time this returns.</summary>
    public void Feed(string text) => Input.Write(text + new string('\n', 1 << 20));

    public void WaitUntil(Func<bool> condition)
    {
        long start = Stopwatch.GetTimestamp();
        while (!condition())
        {
            Assert.False(_process.HasExited, "The process ended first.");
            Assert.True(Stopwatch.GetElapsedTime(start) < Patience, "The condition never came true.");
            Thread.Sleep(10);
        }
    }

    public void Signal(string name)
    {
        using Process kill = Process.Start("sh", ["-c", $"kill -s {name} {_process.Id}"]);
        kill.WaitForExit();
    }

    public Outcome Wait()
    {
        Assert.True(_process.WaitForExit(Patience), "The process did not end.");
        return new Outcome(_process.ExitCode, _output.Result, _errors.Result);
    }

    public void Dispose()
    {
        _process.Kill(entireProcessTree: true);
        _process.WaitForExit();
        _process.Dispose();
    }

    private static bool IsTelemetrySetting(string name) => name.StartsWith("OTEL_", StringComparison.Ordinal);
}

internal sealed record Outcome(int ExitCode, string Output, string Errors)
{
    public string[] Lines => Output.Split('\n', StringSplitOptions.RemoveEmptyEntries);

    public JsonElement Json => JsonElement.Parse(Output);

    public void AssertAnswer(int exitCode, string answer)
    {
        Assert.True(exitCode == ExitCode, $"Exit code {ExitCode}: {Errors}");
        Assert.All(Lines, line => Assert.Matches("^[csv] ", line));
        Assert.Equal("s " + answer, Assert.Single(Lines, line => line[0] == 's'));
    }

    /// <summary>Exit code 1 and a single line, which leaves no room for a stack trace.</summary>
    public void AssertError(string cause)
    {
        Assert.Equal(1, ExitCode);
        Assert.Contains(cause, Assert.Single(Errors.TrimEnd().Split('\n')));
        Assert.DoesNotContain("internal error", Errors);
    }
}

/// <summary>A test that needs signals, <c>sh</c> or <c>/dev</c>.</summary>
internal sealed class LinuxFactAttribute : FactAttribute
{
    public LinuxFactAttribute() => Skip = OperatingSystem.IsLinux() ? null : "Needs Linux.";
}
