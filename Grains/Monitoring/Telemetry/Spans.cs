using System.Diagnostics;
using SatCluster.Grains.Storage;

namespace SatCluster.Grains.Monitoring.Telemetry;

/// <summary>
/// Makes the spans of jobs' traces. One turn of a grain works for many jobs, so a span is always given its parent, and
/// never stays the current activity. With no listener, each of these returns at once.
/// </summary>
internal static class Spans
{
    /// <summary>That of the source of spans, and of the meter.</summary>
    public const string Scope = "SatCluster";

    /// <summary>Under this key a call to the gateway may bring its caller's W3C <c>traceparent</c>.</summary>
    public const string CallerKey = "satcluster.traceparent";

    private static readonly ActivitySource Source = new(Scope);

    /// <summary>The first span of a job: in its caller's trace, or else in one of its own.</summary>
    public static Activity? StartSubmission(NewJob job)
    {
        Activity? span = Start("submit", Parse(RequestContext.Get(CallerKey) as string), ActivityKind.Producer);
        return span?.SetTag("satcluster.job.id", job.Id)
            .SetTag("satcluster.job.name", job.Name)
            .SetTag("satcluster.batch.id", job.Batch)
            .SetTag("satcluster.formula.variables", job.Formula.Variables)
            .SetTag("satcluster.formula.literals", job.Formula.Literals);
    }

    /// <summary>No context if the text is null or malformed.</summary>
    public static ActivityContext Parse(string? traceParent) =>
        ActivityContext.TryParse(traceParent, traceState: null, isRemote: true, out ActivityContext context)
            ? context
            : default;

    public static Activity? Start(
        string name, ActivityContext parent, ActivityKind kind = ActivityKind.Internal, DateTimeOffset start = default)
    {
        if (!Source.HasListeners())
            return null;

        Activity? current = Activity.Current;
        Activity.Current = null;
        Activity? span = Source.StartActivity(name, kind, parent, startTime: start);
        Activity.Current = current;
        return span;
    }

    public static void End(Activity? span)
    {
        if (span is null)
            return;

        Activity? current = Activity.Current;
        span.Dispose();
        Activity.Current = current;
    }
}
