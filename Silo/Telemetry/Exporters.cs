using System.Diagnostics;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Console;
using OpenTelemetry;
using OpenTelemetry.Logs;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;
using SatCluster.Grains.Monitoring.Telemetry;
using SatCluster.Silo.CommandLine;

namespace SatCluster.Silo.Telemetry;

/// <summary>
/// Brings a serving silo's metrics to <c>/metrics</c>, and its metrics, traces and logs to OTLP if the environment
/// asks for that. Nothing else in the product loads the OpenTelemetry SDK.
/// </summary>
internal sealed class Exporters : IDisposable
{
    private readonly ResourceBuilder _resource;
    private readonly OtlpTarget? _logs;
    private readonly MeterProvider? _meters;
    private readonly TracerProvider? _tracers;

    /// <exception cref="UsageException">A variable's value means nothing.</exception>
    public Exporters()
    {
        _resource = ResourceBuilder.CreateEmpty()
            .AddService("satcluster", serviceVersion: typeof(Exporters).Assembly.GetName().Version!.ToString(3))
            .AddAttributes([new("host.name", Environment.MachineName)])
            .AddTelemetrySdk()
            .AddEnvironmentVariableDetector();
        if (bool.TryParse(Environment.GetEnvironmentVariable("OTEL_SDK_DISABLED"), out bool isDisabled) && isDisabled)
            return;

        OtlpTarget? metrics = OtlpTarget.For("METRICS", Environment.GetEnvironmentVariable);
        OtlpTarget? traces = OtlpTarget.For("TRACES", Environment.GetEnvironmentVariable);
        _logs = OtlpTarget.For("LOGS", Environment.GetEnvironmentVariable);
        try
        {
            MeterProviderBuilder meters = Sdk.CreateMeterProviderBuilder()
                .SetResourceBuilder(_resource)
                .AddMeter(Spans.Scope, "System.Runtime")
                .AddPrometheusExporter(prometheus => prometheus.ScopeInfoEnabled = false);
            _meters = (metrics is null ? meters : meters.AddOtlpExporter("metrics", metrics.Configure)).Build();
            _tracers = traces is null ? null : Sdk.CreateTracerProviderBuilder()
                .SetResourceBuilder(_resource)
                .AddSource(Spans.Scope)
                .AddOtlpExporter("traces", traces.Configure)
                .Build();
        }
        catch (Exception exception) when (exception
            is ArgumentException or FormatException or IOException or InvalidOperationException)
        {
            Dispose();
            throw new UsageException($"cannot export by the OTEL_* variables: {exception.Message}");
        }
    }

    /// <summary>Has each record about a job carry the job's trace id, on the console too.</summary>
    public void AddTo(ILoggingBuilder logging)
    {
        if (_tracers is not null)
        {
            logging.Configure(factory => factory.ActivityTrackingOptions = ActivityTrackingOptions.TraceId);
            logging.Services.Configure<SimpleConsoleFormatterOptions>(format => format.IncludeScopes = true);
        }

        if (_logs is not null)
        {
            logging.AddOpenTelemetry(records =>
            {
                records.IncludeFormattedMessage = true;
                records.SetResourceBuilder(_resource).AddOtlpExporter("logs", _logs.Configure);
            });
        }
    }

    /// <summary>Serves the metrics, under the guard of every other route, and passes on the callers' traces.</summary>
    public void AddTo(WebApplication web)
    {
        if (_meters is not null)
            web.MapPrometheusScrapingEndpoint("/metrics", _meters, configureBranchedPipeline: null, optionsName: null);
        if (_tracers is not null)
            web.Use(PassTraceAsync);
    }

    /// <summary>Sends what is left, for a few seconds at most.</summary>
    public void Dispose() => Parallel.Invoke(() => _tracers?.Dispose(), () => _meters?.Dispose());

    private static async Task PassTraceAsync(HttpContext http, RequestDelegate next)
    {
        if ((string?)http.Request.Headers.TraceParent is { } parent && ActivityContext.TryParse(parent, null, out _))
            RequestContext.Set(Spans.CallerKey, parent);
        await next(http);
    }
}
