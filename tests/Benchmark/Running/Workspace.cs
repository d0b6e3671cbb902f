using System.Diagnostics;
using System.Globalization;
using System.Runtime.ExceptionServices;
using SatCluster.Support;

namespace SatCluster.Benchmark.Running;

/// <summary>Runs and times programs, and owns a scratch folder for their files.</summary>
internal sealed class Workspace(string product, Judge judge, CancellationToken cancellation) : IDisposable
{
    private readonly DirectoryInfo _scratch = Directory.CreateTempSubdirectory("satcluster-benchmark-");
    private int _files;

    public string Product => Require(product);

    public Judge Judge => judge;

    public CancellationToken Cancellation => cancellation;

    public static string Require(string program) =>
        Executables.Find(program) ?? throw new BenchmarkException($"Cannot find the program '{program}'.");

    /// <summary>A path in the scratch folder that nothing else uses.</summary>
    public string NewPath(string extension = "") =>
        Path.Combine(_scratch.FullName, $"{Interlocked.Increment(ref _files)}{extension}");

    /// <summary>Runs a command to its end, or kills it after <paramref name="limit"/> seconds.</summary>
    public ProgramRun Run(string[] command, double limit = 3600, string input = "")
    {
        cancellation.ThrowIfCancellationRequested();
        var start = new ProcessStartInfo(Require(command[0]), command[1..])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        long began = Stopwatch.GetTimestamp();
        using Process process = Process.Start(start)!;
        using CancellationTokenRegistration stop = cancellation.Register(() => process.Kill(entireProcessTree: true));
        Task<string> output = Drain(process.StandardOutput);
        Task<string> errors = Drain(process.StandardError);
        process.StandardInput.Write(input);
        process.StandardInput.Close();

        bool killed = !process.WaitForExit(TimeSpan.FromSeconds(limit));
        double seconds = Stopwatch.GetElapsedTime(began).TotalSeconds;
        if (killed)
            process.Kill(entireProcessTree: true);
        process.WaitForExit();
        cancellation.ThrowIfCancellationRequested();
        return new ProgramRun(process.ExitCode, killed, seconds, output.Result, errors.Result);
    }

    /// <summary>Runs under GNU time, which has the kernel's exact peak. Polling would miss a peak at the end.</summary>
    public ProgramRun RunWithPeakMemory(string[] command, double limit = 3600)
    {
        string report = NewPath();
        ProgramRun run = Run(["time", "-f", "%M", "-o", report, Require(command[0]), .. command[1..]], limit);
        if (run.Killed)
            throw new BenchmarkException($"{command[0]} did not end within {limit} s.");
        double kibibytes = double.Parse(File.ReadLines(report).Last(), CultureInfo.InvariantCulture);
        return run with { PeakMegabytes = kibibytes * 1024 / 1e6 };
    }

    /// <summary>Starts the items in order, at most <paramref name="parallel"/> at a time.</summary>
    public TResult[] Map<TItem, TResult>(IReadOnlyList<TItem> items, int parallel, Func<TItem, TResult> measure)
    {
        var results = new TResult[items.Count];
        int taken = -1;
        ExceptionDispatchInfo? failure = null;
        Thread[] threads = [.. Enumerable.Range(0, parallel).Select(_ => new Thread(Work))];
        Array.ForEach(threads, thread => thread.Start());
        Array.ForEach(threads, thread => thread.Join());
        failure?.Throw();
        cancellation.ThrowIfCancellationRequested();
        return results;

        void Work()
        {
            try
            {
                while (failure is null && Interlocked.Increment(ref taken) is int next && next < items.Count)
                    results[next] = measure(items[next]);
            }
            catch (Exception error)
            {
                failure ??= ExceptionDispatchInfo.Capture(error);
            }
        }
    }

    public void Dispose() => _scratch.Delete(recursive: true);

    // A starved thread pool would leave a child blocked on its pipe while its clock runs.
    private static Task<string> Drain(StreamReader reader) =>
        Task.Factory.StartNew(
            reader.ReadToEnd, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
}
