using System.Diagnostics;
using System.Net.ServerSentEvents;
using System.Runtime.CompilerServices;
using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;
using SatCluster.Grains.Interfaces.Monitoring;
using SatCluster.Remote;
using SatCluster.Silo.Api.Watching;

namespace SatCluster.Silo.Api.Http;

/// <summary>Pushes the answers of <see cref="WatchRoutes"/> as server-sent events, whenever they change.</summary>
/// <param name="api">Has the answers.</param>
/// <param name="json">As for every other body.</param>
/// <param name="stopping">Ends each stream, after a last round, when the silo is to stop.</param>
internal sealed class EventRoute(WatchApi api, JsonSerializerOptions json, CancellationToken stopping)
{
    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(1);

    // A reader who has vanished behind a proxy costs no more than this.
    private static readonly TimeSpan Lifetime = TimeSpan.FromMinutes(10);

    private enum Topic
    {
        Activity,
        Batches,
        Progress,
        Cactus,
        Jobs,
        Detail,
    }

    public void MapTo(RouteGroupBuilder routes) => routes.MapGet("events", OpenAsync)
        .WithTags("cluster").WithName("getEvents")
        .WithSummary("An event named for each topic whenever it changes, and a beat after each round")
        .Takes("watch", "string", "Topics between commas: activity, batches, progress, cactus, jobs or detail")
        .Takes("job", "string", "The job of the topic detail")
        .TakesSpan()
        .TakesSearch();

    private static string Needed(HttpRequest request, string name) =>
        request.Text(name) ?? throw Checks.Invalid($"one of the topics needs ?{name}=");

    private async Task<ServerSentEventsResult<string>> OpenAsync(HttpRequest request, CancellationToken cancellation)
    {
        Feed[] feeds = Array.ConvertAll(
            request.Choices<Topic>("watch"),
            topic => new Feed(topic.ToString().ToLowerInvariant(), SourceOf(topic, request, cancellation)));
        if (feeds.Length == 0)
            throw Checks.Invalid("the topics go into ?watch=");

        // Until the first round is there, a refusal can still have its status.
        List<SseItem<string>> first = await RoundAsync(feeds);
        request.HttpContext.Response.Headers["X-Accel-Buffering"] = "no";
        return TypedResults.ServerSentEvents(FollowAsync(first, feeds, cancellation));
    }

    private Func<Task<object>> SourceOf(Topic topic, HttpRequest request, CancellationToken cancellation)
    {
        (JobSearch search, TimeSpan span) = (request.Search(), request.Span());
        DateTimeOffset? latest = null;
        return topic switch
        {
            Topic.Activity => FurtherActivityAsync,
            Topic.Batches => async () => await api.BrowseBatchesAsync(search.Offset, search.Limit, cancellation),
            Topic.Progress => async () => await api.GetProgressAsync(Needed(request, "batch"), cancellation),
            Topic.Cactus => async () => await api.GetCactusAsync(Needed(request, "batch"), cancellation),
            Topic.Jobs => async () => await api.SearchAsync(search, cancellation),
            _ => async () => await api.GetDetailAsync(Needed(request, "job"), cancellation),
        };

        async Task<object> FurtherActivityAsync()
        {
            ClusterActivity activity = await api.GetActivityAsync(span, latest, cancellation);
            latest = activity.History.LastOrDefault()?.Time ?? latest;
            return activity;
        }
    }

    private async IAsyncEnumerable<SseItem<string>> FollowAsync(
        List<SseItem<string>> round, Feed[] feeds, [EnumeratorCancellation] CancellationToken cancellation)
    {
        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellation, stopping);
        long start = Stopwatch.GetTimestamp();
        for (bool isLast = false; round.Count > 0; round = await RoundUnlessRefusedAsync(feeds))
        {
            foreach (SseItem<string> item in round)
                yield return item;
            if (isLast)
                yield break;

            await Task.Delay(Pause, either.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            cancellation.ThrowIfCancellationRequested();
            isLast = stopping.IsCancellationRequested || Stopwatch.GetElapsedTime(start) > Lifetime;
        }
    }

    /// <summary>The stream ends with its sign-in, its user or its subject. Whoever asks again is told why.</summary>
    private async Task<List<SseItem<string>>> RoundUnlessRefusedAsync(Feed[] feeds)
    {
        try
        {
            return await RoundAsync(feeds);
        }
        catch (ClusterException refusal) when (!refusal.IsTransient)
        {
            return [];
        }
    }

    private async Task<List<SseItem<string>>> RoundAsync(Feed[] feeds)
    {
        object[] answers = await Task.WhenAll(feeds.Select(feed => feed.Source()));
        List<SseItem<string>> events = [];
        foreach ((Feed feed, object answer) in feeds.Zip(answers))
        {
            string body = JsonSerializer.Serialize(answer, answer.GetType(), json);
            if (body != feed.Sent)
                events.Add(new SseItem<string>(feed.Sent = body, feed.Name));
        }

        events.Add(new SseItem<string>("{}", "beat"));
        return events;
    }

    private sealed record Feed(string Name, Func<Task<object>> Source)
    {
        public string? Sent { get; set; }
    }
}
