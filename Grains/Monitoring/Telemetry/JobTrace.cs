using System.Diagnostics;
using Microsoft.Extensions.Logging;
using SatCluster.Grains.Interfaces.Jobs;

namespace SatCluster.Grains.Monitoring.Telemetry;

/// <summary>
/// The span of one silo's work for a job, and a logger whose records carry its ids. It hangs from the job's submission,
/// so the trace stays joined when another silo dies with its spans unsent.
/// </summary>
internal sealed class JobTrace : ILogger, IDisposable
{
    private readonly ActivityContext _submission;
    private readonly ILogger _logger;

    /// <param name="name">The span's.</param>
    /// <param name="claim">The job's run.</param>
    /// <param name="submission">The <c>traceparent</c> that is stored with the job, if any.</param>
    /// <param name="silo">This silo.</param>
    /// <param name="logger">Takes the records.</param>
    public JobTrace(string name, Claim claim, string? submission, SiloAddress silo, ILogger logger)
    {
        (_submission, _logger) = (Spans.Parse(submission), logger);
        Span = Spans.Start(name, _submission, ActivityKind.Consumer)
            ?.SetTag("satcluster.job.id", claim.Job)
            .SetTag("satcluster.run", claim.Epoch)
            .SetTag("satcluster.silo", silo.ToParsableString());
    }

    /// <summary>Null unless traces are exported.</summary>
    public Activity? Span { get; }

    public bool IsRecorded => Span is { Recorded: true };

    /// <summary>Records the job's first wait in the queue, which has just ended.</summary>
    public void NoteQueue(DateTimeOffset submitted)
    {
        if (IsRecorded && _submission != default && submitted < Span!.StartTimeUtc)
            Spans.End(Spans.Start("queue", _submission, start: submitted)?.SetEndTime(Span.StartTimeUtc));
    }

    /// <summary>Records a part of this work that has just ended.</summary>
    public void Note(string name, double seconds, params ReadOnlySpan<(string Key, object? Value)> tags)
    {
        DateTime now = DateTime.UtcNow;
        if (!IsRecorded || Spans.Start(name, Span!.Context, start: now.AddSeconds(-seconds)) is not { } part)
            return;

        foreach ((string key, object? value) in tags)
            part.SetTag(key, value);
        Spans.End(part.SetEndTime(now));
    }

    public void Dispose() => Spans.End(Span);

    bool ILogger.IsEnabled(LogLevel logLevel) => _logger.IsEnabled(logLevel);

    IDisposable? ILogger.BeginScope<TState>(TState state) => _logger.BeginScope(state);

    void ILogger.Log<TState>(
        LogLevel logLevel,
        EventId eventId,
        TState state,
        Exception? exception,
        Func<TState, Exception?, string> formatter)
    {
        Activity? current = Activity.Current;
        Activity.Current = Span;
        _logger.Log(logLevel, eventId, state, exception, formatter);
        Activity.Current = current;
    }
}
