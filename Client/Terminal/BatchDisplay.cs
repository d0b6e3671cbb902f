using System.Diagnostics;
using SatCluster.Silo.CommandLine;
using SatCluster.Silo.Rows;
using SatCluster.Solver.Formulas;
using SatCluster.Workbench.Batches;
using Spectre.Console;

namespace SatCluster.Client.Terminal;

/// <summary>A batch on standard error: warnings, errors, skipped files, and on a terminal a progress bar.</summary>
/// <param name="interval">Has the progress logged instead.</param>
internal sealed class BatchDisplay(TimeSpan? interval = null) : IBatchObserver
{
    private const int SkipsNamed = 10;

    private readonly long _start = Stopwatch.GetTimestamp();
    private Action<string> _note = Messages.Note;
    private Action<int, int>? _advance;
    private int _expected;
    private int _finished;
    private int _skipped;

    public int SkippedCount => _skipped;

    public TimeSpan Elapsed => Stopwatch.GetElapsedTime(_start);

    public T Show<T>(Func<T> run)
    {
        T summary = interval is { } every ? WithLog(run, every) : Messages.IsInteractive ? WithBar(run) : run();
        if (_skipped > SkipsNamed)
            Messages.Note($"satcluster: skipped {_skipped - SkipsNamed} more that are hidden or not formulas");
        return summary;
    }

    public void Expect(int rows)
    {
        Interlocked.Add(ref _expected, rows);
        _advance?.Invoke(_finished, _expected);
    }

    public void Skipped(string name)
    {
        if (Interlocked.Increment(ref _skipped) <= SkipsNamed)
            _note($"satcluster: skipped {name}: hidden or not a formula");
    }

    public void Warn(string warning) => _note($"satcluster: warning: {warning}");

    public void Finished(ResultRow row)
    {
        if (row.Error is { } error)
        {
            string place = error.StartsWith(row.File, StringComparison.Ordinal) ? "" : row.File + ": ";
            _note($"satcluster: error: {place}{error}");
        }

        Interlocked.Increment(ref _finished);
        _advance?.Invoke(_finished, _expected);
    }

    private T WithLog<T>(Func<T> run, TimeSpan every)
    {
        using var log = new ProgressLog(every, () => $"{Elapsed.TotalSeconds:F1} s  {_finished}/{_expected} formulas");
        return run();
    }

    private T WithBar<T>(Func<T> run)
    {
        IAnsiConsole console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(Console.Error),
            Interactive = InteractionSupport.Yes,
        });
        _note = line => console.Write(new Text(FormulaException.Printable(line) + "\n"));
        return console.Progress()
            .AutoClear(true)
            .Columns(
                new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new ElapsedTimeColumn())
            .Start(context =>
            {
                ProgressTask bar = context.AddTask("finding formulas");
                _advance = (finished, expected) =>
                {
                    bar.Description = $"{finished}/{expected} formulas";
                    bar.Value = 100.0 * finished / Math.Max(expected, 1);
                };
                return run();
            });
    }
}
