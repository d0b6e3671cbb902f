using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Interfaces.Monitoring;
using SatCluster.Remote;

namespace SatCluster.Silo.Api.Http;

/// <summary>Declares and reads the parameters of tables and histories, which the event stream takes too.</summary>
internal static class WatchQuery
{
    private const int UsualSpan = 600;
    private const int LongestSpan = 86_400;

    public static RouteHandlerBuilder TakesSpan(this RouteHandlerBuilder route) =>
        route.Takes("span", "integer", $"Seconds of history: {UsualSpan} by default, up to {LongestSpan}");

    public static RouteHandlerBuilder TakesFilters(this RouteHandlerBuilder route) => route
        .TakesBatch()
        .Takes("status", "string", "Only those with one of these statuses, between commas")
        .TakesOrigin();

    public static RouteHandlerBuilder TakesWindow(this RouteHandlerBuilder route) => route
        .Takes("offset", "integer", "How many items to pass over")
        .TakesLimit();

    public static RouteHandlerBuilder TakesSearch(this RouteHandlerBuilder route) => route
        .TakesFilters()
        .Takes("sort", "string", "submitted, name, status, seconds, cubes, ticks or priority; a leading - reverses")
        .TakesWindow();

    public static TimeSpan Span(this HttpRequest request) =>
        (request.Value<int>("span", "whole seconds") ?? UsualSpan) is >= 1 and <= LongestSpan and var seconds
            ? TimeSpan.FromSeconds(seconds)
            : throw Checks.Invalid($"span takes from 1 to {LongestSpan} seconds");

    public static long Offset(this HttpRequest request) =>
        (request.Value<long>("offset", "a whole number") ?? 0) is >= 0 and var offset
            ? offset
            : throw Checks.Invalid("offset must not be negative");

    public static JobSearch Search(this HttpRequest request)
    {
        string sort = request.Text("sort") ?? "submitted";
        ListFilter filter = request.Filter();
        return new JobSearch
        {
            Batch = filter.Batch,
            Latest = filter.Latest,
            Statuses = request.Choices<JobStatus>("status"),
            Name = filter.Name ?? "",
            Owner = filter.Owner,
            Since = filter.Since,
            Until = filter.Until,
            Order = Checks.Choice<JobOrder>("sort", sort is ['-', .. var column] ? column : sort),
            Descending = sort[0] == '-',
            Offset = request.Offset(),
            Limit = request.Limit(),
        };
    }

    public static T[] Choices<T>(this HttpRequest request, string name)
        where T : struct, Enum =>
        [.. (request.Text(name)?.Split(',') ?? []).Select(text => Checks.Choice<T>(name, text)).Distinct()];
}
