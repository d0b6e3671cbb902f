using SatCluster.Remote;
using SatCluster.Silo.CommandLine;
using SatCluster.Solver.Jobs;

namespace SatCluster.Client.Terminal;

/// <summary>
/// Shows a running job on standard error: in a log if there is an interval, and else in one line of a terminal that is
/// erased at its end.
/// </summary>
internal sealed class ProgressLine : IProgress<SolveProgress>, IDisposable
{
    private readonly ProgressLog? _log;
    private volatile string _latest;
    private int _shown;

    /// <param name="interval">Between the lines of a log, or null for none.</param>
    /// <param name="first">What a log says before the first report.</param>
    public ProgressLine(TimeSpan? interval, string first)
    {
        _latest = first;
        if (interval is { } every)
            _log = new ProgressLog(every, () => _latest);
    }

    private bool IsWatched => _log is not null || Messages.IsInteractive;

    public void Report(SolveProgress value)
    {
        if (IsWatched)
        {
            string phase = value.Phase.ToString().ToLowerInvariant();
            Show($"{value.Elapsed.TotalSeconds:F1} s  {phase}  {value.Statistics.Conflicts:N0} conflicts"
                + Outlook(value.Cubes, value.ClosedShare, value.TimeLeft?.TotalSeconds));
        }
    }

    public void Report(JobRow job)
    {
        if (IsWatched)
        {
            Show(job.Status == JobState.Running
                ? $"{job.Seconds:F1} s  {job.Workers} workers{Outlook(job.Cubes, job.ClosedShare, job.SecondsLeft)}"
                : job.Status.ToString().ToLowerInvariant());
        }
    }

    public void Dispose()
    {
        _log?.Dispose();
        if (_shown > 0)
            Messages.Raw($"\r{new string(' ', _shown)}\r");
    }

    private static string Outlook(long cubes, double? closed, double? secondsLeft) =>
        (cubes > 0 ? $"  {cubes:N0} cubes, {RoughFigures.Share(closed ?? 0)} closed" : "")
        + (secondsLeft is { } left ? $", about {RoughFigures.Time(left)} left" : "");

    private void Show(string line)
    {
        _latest = line;
        if (_log is not null)
            return;

        // A line that wraps could not be drawn over.
        if (Console.WindowWidth is > 1 and var width && line.Length >= width)
            line = line[..(width - 1)];
        _shown = Math.Max(_shown, line.Length);
        Messages.Raw("\r" + line.PadRight(_shown));
    }
}
