using SatCluster.Remote;
using SatCluster.Silo.CommandLine;
using SatCluster.Solver.Jobs;

namespace SatCluster.Client.Terminal;

/// <summary>One line on a terminal's standard error that shows a running job, and is erased at its end.</summary>
internal sealed class ProgressLine : IProgress<SolveProgress>, IDisposable
{
    private int _shown;

    public void Report(SolveProgress value)
    {
        if (!Messages.IsInteractive)
            return;

        string phase = value.Phase.ToString().ToLowerInvariant();
        string line = $"{value.Elapsed.TotalSeconds:F1} s  {phase}  {value.Statistics.Conflicts:N0} conflicts";
        if (value.Cubes > 0)
            line += $"  {value.Cubes:N0} cubes, {RoughFigures.Share(value.ClosedShare ?? 0)} closed";
        if (value.TimeLeft is { } left)
            line += $", about {RoughFigures.Time(left.TotalSeconds)} left";
        Draw(line);
    }

    public void Report(JobRow job) => Draw(job.Status == JobState.Queued
        ? "queued"
        : $"{job.Seconds:F1} s  {job.Workers} workers  {job.Cubes:N0} cubes");

    public void Dispose()
    {
        if (_shown > 0)
            Messages.Raw($"\r{new string(' ', _shown)}\r");
    }

    private void Draw(string line)
    {
        // A line that wraps could not be drawn over.
        if (Console.WindowWidth is > 1 and var width && line.Length >= width)
            line = line[..(width - 1)];
        _shown = Math.Max(_shown, line.Length);
        Messages.Raw("\r" + line.PadRight(_shown));
    }
}
