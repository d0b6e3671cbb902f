using System.Globalization;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Remote;
using SatCluster.Remote.Wire;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs.Options;

namespace SatCluster.Silo.Api.Http;

/// <summary>Metadata: a route takes this in its query string.</summary>
internal sealed record QueryParameter(string Name, string Type, string Description);

/// <summary>Declares and reads query strings. An empty value counts as none.</summary>
internal static class Query
{
    private const int DefaultLimit = 100;

    private static readonly QueryParameter[] JobParameters =
    [
        .. ParametersOf(JobTerms.Submission),
        .. ParametersOf(OptionTables.Solving),
        .. ParametersOf(OptionTables.Reading),
    ];

    public static RouteHandlerBuilder Takes(
        this RouteHandlerBuilder route, string name, string type, string description) =>
        route.WithMetadata(new QueryParameter(name, type, description));

    public static RouteHandlerBuilder TakesJobOptions(this RouteHandlerBuilder route) =>
        route.WithMetadata([.. JobParameters]);

    public static RouteHandlerBuilder TakesPaging(this RouteHandlerBuilder route) => route
        .Takes("after", "string", "The 'next' of the page before")
        .TakesLimit();

    public static RouteHandlerBuilder TakesLimit(this RouteHandlerBuilder route) =>
        route.Takes("limit", "integer", $"The most items: {DefaultLimit} by default, up to {IClusterApi.MaxJobs}");

    public static RouteHandlerBuilder TakesOrigin(this RouteHandlerBuilder route) => route
        .Takes("owner", "string", "Only those of this user")
        .Takes("name", "string", "Only those whose name holds this text, in either case")
        .Takes("since", "string", "Only those made since then: an ISO 8601 time, or an age such as 12h or 7d")
        .Takes("until", "string", "Only those made before then");

    public static RouteHandlerBuilder TakesBatch(this RouteHandlerBuilder route) => route
        .Takes("batch", "string", "Only the jobs of this batch")
        .Takes("latest", "boolean", "Only each file's latest job, over the batch, its origin and all their reruns");

    public static RouteHandlerBuilder TakesNewLimits(this RouteHandlerBuilder route) => route
        .Takes("timeout", "string", "So many more seconds, or none; by default what was left, or as many again")
        .Takes("disk_quota", "integer", "A new limit on what a job stores, in units of 2^20 bytes");

    public static RouteHandlerBuilder TakesPriority(this RouteHandlerBuilder route) =>
        route.Takes("value", "integer", "The new priority; higher runs first");

    /// <summary>A misspelt timeout must not give a job that runs for ever.</summary>
    public static ValueTask<object?> RefuseUnknown(EndpointFilterInvocationContext call, EndpointFilterDelegate next)
    {
        HttpContext http = call.HttpContext;
        IReadOnlyList<QueryParameter> known = http.GetEndpoint()!.Metadata.GetOrderedMetadata<QueryParameter>();
        foreach ((string name, var values) in http.Request.Query)
        {
            if (!known.Any(parameter => parameter.Name == name))
            {
                string names = known.Count == 0 ? "none" : string.Join(", ", known.Select(parameter => parameter.Name));
                throw Checks.Invalid($"unknown parameter '{name}'; this route takes {names}");
            }

            if (values.Count > 1)
                throw Checks.Invalid($"{name} is given more than once");
        }

        return next(call);
    }

    public static string? Text(this HttpRequest request, string name) =>
        (string?)request.Query[name] is { Length: > 0 } text ? text : null;

    public static T? Value<T>(this HttpRequest request, string name, string expected)
        where T : struct, IParsable<T> => request.Text(name) switch
        {
            null => null,
            var text when T.TryParse(text, CultureInfo.InvariantCulture, out T value) => value,
            var text => throw Checks.Invalid($"{name} takes {expected}, not '{text}'"),
        };

    public static int Limit(this HttpRequest request) => request.Value<int>("limit", "a whole number") ?? DefaultLimit;

    public static int Priority(this HttpRequest request) =>
        request.Value<int>("value", "a whole number") ?? throw Checks.Invalid("the new priority goes into ?value=");

    public static bool IsOn(this HttpRequest request, string name) =>
        request.Value<bool>(name, "true or false") ?? false;

    public static ListFilter Filter(this HttpRequest request) => new()
    {
        Batch = request.Text("batch"),
        Latest = request.IsOn("latest")
            && (request.Text("batch") is not null ? true : throw Checks.Invalid("latest needs ?batch=")),
        Loose = request.IsOn("loose"),
        Owner = request.Text("owner"),
        Name = request.Text("name"),
        Since = request.Text("since") is { } since ? Checks.Moment("since", since) : null,
        Until = request.Text("until") is { } until ? Checks.Moment("until", until) : null,
    };

    /// <summary>Read as those of a new job are.</summary>
    public static ResumeOptions NewLimits(this HttpRequest request)
    {
        bool isUnlimited = request.Text("timeout") == "none";
        var options = new JobOptions
        {
            Named = [.. request.JobOptions().Named.Where(option => !isUnlimited || option.Key != "timeout")],
        };
        JobSpec job = JobTerms.From(options, ReadOptions.Default).Spec;
        return new ResumeOptions
        {
            Timeout = isUnlimited ? Timeout.InfiniteTimeSpan : job.Options.Timeout,
            DiskQuotaMegabytes = (int?)(job.DiskQuota >> 20),
        };
    }

    public static string? IdempotencyKey(this HttpRequest request) => request.Headers["Idempotency-Key"];

    /// <summary>As text, which <see cref="JobTerms"/> reads and checks.</summary>
    public static JobOptions JobOptions(this HttpRequest request) => new()
    {
        Named =
        [
            .. from parameter in JobParameters
               let text = request.Text(parameter.Name)
               where text is not null
               select KeyValuePair.Create(parameter.Name, text),
        ],
    };

    private static IEnumerable<QueryParameter> ParametersOf<T>(OptionTable<T> table)
        where T : class => table.Entries
        .Where(option => option.Has(OptionUse.Query))
        .Select(option => new QueryParameter(option.Name, option.Type, option.QueryHelp ?? option.Help));
}
