using OpenTelemetry.Exporter;
using SatCluster.Cluster.Tests.Client;
using SatCluster.Silo.CommandLine;
using SatCluster.Silo.Telemetry;
using SatCluster.Support;
using SatCluster.Support.Postgres;
using static SatCluster.Cluster.Tests.Execution.TestCluster;

namespace SatCluster.Cluster.Tests.Telemetry;

public sealed class OtlpTests
{
    private const string CallerTrace = "5a7c1057e25a7c1057e25a7c1057e200", CallerSpan = "00c0ffee00c0ffee";
    private const string Endpoint = "OTEL_EXPORTER_OTLP_ENDPOINT";

    [PostgresFact]
    public async Task A_job_on_two_silos_is_one_joined_trace_and_its_log_carries_the_trace_id()
    {
        await using var receiver = new OtlpReceiver();
        await receiver.StartAsync();
        string database = PostgresServer.Shared.CreateDatabase();
        using SiloProcess first = Exporting(database, "first", receiver.Http, "http/protobuf");
        using SiloProcess second = Exporting(database, "second", receiver.Grpc, "grpc");
        first.WaitUntilReady();
        second.WaitUntilReady();
        Task<Received[]> Until(IEnumerable<Received> items, Func<Received[], bool> holds) =>
            UntilAsync(() => Task.FromResult(items.ToArray()), holds);

        string job = await first.PostAsync(
            "jobs?strategy=cubes&workers=2", Samples.Hard, $"00-{CallerTrace}-{CallerSpan}-01");
        IEnumerable<Received> cubes = receiver.Spans.Where(span => span.Text == "cube");
        await Until(cubes, all => all.DistinctBy(cube => cube.Attributes["satcluster.silo"]).Count() == 2);
        await second.PostAsync($"jobs/{job}/cancel");
        Received[] spans = await Until(receiver.Spans, all => IsJoined(all) && all.Any(span => span.Text == "help"));

        Assert.All(spans, span => Assert.Equal(CallerTrace, span.Trace));
        Received submit = Assert.Single(spans, span => span.Parent == CallerSpan);
        Assert.Equal(("first", "submit", job), (submit.Sender, submit.Text, submit.Attributes["satcluster.job.id"]));
        Received[] below = [.. spans.Where(span => span.Parent == submit.Id)];
        Assert.Equal(["help", "queue", "run"], below.Select(span => span.Text).Distinct().Order());
        Assert.Equal(["first", "second"], below.Select(span => span.Sender).Distinct().Order());
        Assert.Contains(spans, span => span.Text == "search");

        string unsampled = await second.PostAsync("jobs", Samples.Sat, $"00-{new string('1', 32)}-{CallerSpan}-00");
        string timed = await second.PostAsync("jobs?timeout=1.1", Samples.Endless);
        Received record = (await Until(receiver.Logs.Where(log => log.Text.Contains(timed)), all => all.Length > 0))[0];
        Outcome[] ends = [Stop(first), Stop(second)];

        Assert.Equal(record.Trace, Assert.Single(receiver.Spans, span => span.Parent == "").Trace);
        Assert.Matches($"TraceId:{record.Trace}.*{timed}", ends[0].Errors + ends[1].Errors);
        Assert.DoesNotContain(receiver.Spans, span => span.Attributes.ContainsValue(unsampled));
        Assert.Equal(
            ["first", "second"],
            receiver.Metrics.Where(metric => metric.Text == "satcluster.jobs.ended").Select(metric => metric.Sender)
                .Distinct().Order());
    }

    [PostgresFact]
    public async Task Failed_exports_are_told_once_with_their_cause_and_so_is_their_end()
    {
        await using var receiver = new OtlpReceiver { Refuses = true };
        await receiver.StartAsync();
        string absent = $"127.0.0.1:{LoopbackPorts.Take()}";
        using var silo = new SiloProcess(
            PostgresServer.Shared.CreateDatabase(),
            new()
            {
                ["OTEL_EXPORTER_OTLP_METRICS_ENDPOINT"] = receiver.Grpc.OriginalString,
                ["OTEL_EXPORTER_OTLP_TRACES_ENDPOINT"] = $"{receiver.Http}v1/traces?key=hunter2",
                ["OTEL_EXPORTER_OTLP_TRACES_PROTOCOL"] = "http/protobuf",
                ["OTEL_EXPORTER_OTLP_LOGS_ENDPOINT"] = $"http://{absent}",
                ["OTEL_BSP_SCHEDULE_DELAY"] = "100",
                ["OTEL_METRIC_EXPORT_INTERVAL"] = "200",
            });
        silo.WaitUntilReady();

        await UntilAsync(
            () => silo.PostAsync("jobs", Samples.Sat),
            _ => receiver.Refused.CountBy(path => path).Count(path => path.Value > 1) == 2);
        receiver.Refuses = false;
        await silo.PostAsync("jobs?timeout=1.1", Samples.Endless);
        silo.Tool.WaitUntil(() => receiver.Spans.Any(span => span.Attributes.ContainsValue("unknown")));
        string errors = Stop(silo).Errors;

        Assert.Equal(
            [
                $"logs to {absent}: Connection refused",
                $"metrics to {receiver.Grpc.Authority}: it answered gRPC status 16 wrong key",
                $"traces to {receiver.Http.Authority}: it answered 401 Unauthorized",
            ],
            errors.Split("warning: cannot export ").Skip(1).Select(rest => rest.Split('\n')[0]).Order());
        Assert.Contains($"metrics reach {receiver.Grpc.Authority} again", errors);
        Assert.DoesNotContain("hunter2", errors);
    }

    [Fact]
    public void A_signal_is_exported_only_if_asked_for_and_by_its_own_variables_first()
    {
        Dictionary<string, string> variables = new()
        {
            ["OTEL_EXPORTER_OTLP_TRACES_ENDPOINT"] = "https://collector.invalid/spans",
            ["OTEL_EXPORTER_OTLP_TRACES_PROTOCOL"] = "http/protobuf",
            ["OTEL_EXPORTER_OTLP_HEADERS"] = "key=value",
            [Endpoint] = "",
        };
        var options = new OtlpExporterOptions();

        OtlpTarget.For("TRACES", variables.GetValueOrDefault)!.Configure(options);

        Assert.Equal(
            ("https://collector.invalid/spans", OtlpExportProtocol.HttpProtobuf, "key=value"),
            (options.Endpoint.AbsoluteUri, options.Protocol, options.Headers));
        Assert.Null(OtlpTarget.For("LOGS", variables.GetValueOrDefault));
        variables["OTEL_TRACES_EXPORTER"] = "none";
        Assert.Null(OtlpTarget.For("TRACES", variables.GetValueOrDefault));
    }

    [Theory]
    [InlineData(Endpoint, "collector:4317", "an http or https URL")]
    [InlineData("OTEL_EXPORTER_OTLP_PROTOCOL", "http/json", "grpc or http/protobuf")]
    [InlineData("OTEL_EXPORTER_OTLP_LOGS_TIMEOUT", "10s", "a number of milliseconds")]
    [InlineData("OTEL_EXPORTER_OTLP_HEADERS", "Bearer secret", "key=value pairs with commas between")]
    [InlineData("OTEL_LOGS_EXPORTER", "zipkin", "otlp or none")]
    public void A_bad_variable_is_refused_by_name(string name, string value, string wanted)
    {
        Dictionary<string, string> variables = new() { [Endpoint] = "http://collector.invalid", [name] = value };

        var refusal = Assert.Throws<UsageException>(() => OtlpTarget.For("LOGS", variables.GetValueOrDefault));

        Assert.Equal($"{name} takes {wanted}", refusal.Message);
    }

    private static bool IsJoined(Received[] spans) =>
        spans.All(span => span.Parent == CallerSpan || spans.Any(parent => parent.Id == span.Parent));

    private static SiloProcess Exporting(string database, string name, Uri receiver, string protocol) => new(
        database,
        new()
        {
            [Endpoint] = receiver.OriginalString,
            ["OTEL_EXPORTER_OTLP_PROTOCOL"] = protocol,
            ["OTEL_RESOURCE_ATTRIBUTES"] = $"service.instance.id={name}",
            ["OTEL_BSP_SCHEDULE_DELAY"] = "100",
            ["OTEL_BLRP_SCHEDULE_DELAY"] = "100",
            ["OTEL_METRIC_EXPORT_INTERVAL"] = "1000",
        });

    private static Outcome Stop(SiloProcess silo)
    {
        silo.Tool.Signal("TERM");
        return silo.Tool.Wait();
    }
}
