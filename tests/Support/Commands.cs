using System.ComponentModel;
using System.Diagnostics;

namespace SatCluster.Support;

/// <summary>Runs the other programs that a test needs.</summary>
internal static class Commands
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);

    public static string Run(string program, params string[] arguments) =>
        Run(new ProcessStartInfo(program, arguments));

    /// <summary>Runs the program to its end and returns its standard output.</summary>
    /// <exception cref="IOException">It did not start, did not end, or failed. The message has its output.</exception>
    public static string Run(ProcessStartInfo start)
    {
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        string name = Path.GetFileName(start.FileName);
        try
        {
            using Process process = Process.Start(start)!;
            Task<string> output = process.StandardOutput.ReadToEndAsync();
            Task<string> errors = process.StandardError.ReadToEndAsync();
            if (!process.WaitForExit(Patience))
            {
                process.Kill(entireProcessTree: true);
                throw new IOException($"{name} did not end within {Patience.TotalMinutes} minutes");
            }

            return process.ExitCode == 0
                ? output.Result
                : throw new IOException($"{name} exited with {process.ExitCode}: {errors.Result}{output.Result}");
        }
        catch (Win32Exception exception)
        {
            throw new IOException($"cannot run {name}: {exception.Message}", exception);
        }
    }
}
