using System.Globalization;
using OpenTelemetry.Exporter;
using SatCluster.Silo.CommandLine;

namespace SatCluster.Silo.Telemetry;

/// <summary>
/// Where one signal goes, by the standard variables. The SDK reads the general ones itself, but not a signal's own, and
/// it would take its default endpoint for one that is missing or mistyped.
/// </summary>
internal sealed record OtlpTarget(string Signal, Uri? Endpoint, OtlpExportProtocol Protocol)
{
    private const string Prefix = "OTEL_EXPORTER_OTLP_";

    public string? Headers { get; private init; }

    public int? TimeoutMilliseconds { get; private init; }

    public OtlpExportCompression? Compression { get; private init; }

    /// <summary>Null unless the variables give the signal an endpoint, or ask for its export.</summary>
    /// <param name="signal"><c>TRACES</c>, <c>METRICS</c> or <c>LOGS</c>.</param>
    /// <param name="environment">Gives a variable's value.</param>
    /// <exception cref="UsageException">A variable's value means nothing.</exception>
    public static OtlpTarget? For(string signal, Func<string, string?> environment)
    {
        Variable Own(string name) => new($"{Prefix}{signal}_{name}", environment);
        Variable Any(string name) => Own(name) is { Value: not null } own ? own : new(Prefix + name, environment);

        var exporter = new Variable($"OTEL_{signal}_EXPORTER", environment);
        string[] chosen = exporter.Value?.ToLowerInvariant().Split(',', StringSplitOptions.TrimEntries) ?? [];
        if (chosen.Any(name => name is not ("otlp" or "none") && (name, signal) is not ("prometheus", "METRICS")))
            throw exporter.Refuse("otlp or none");
        if (chosen is [] ? Any("ENDPOINT").Value is null : !chosen.Contains("otlp"))
            return null;

        Uri? endpoint = Any("ENDPOINT").Parse(
            "an http or https URL",
            text => Uri.TryCreate(text, UriKind.Absolute, out Uri? url) && url.Scheme is "http" or "https"
                ? url
                : null);
        OtlpExportProtocol? protocol = Any("PROTOCOL").Parse<OtlpExportProtocol?>(
            "grpc or http/protobuf",
            text => text switch
            {
                "grpc" => OtlpExportProtocol.Grpc,
                "http/protobuf" => OtlpExportProtocol.HttpProtobuf,
                _ => null,
            });

        // A general endpoint is left to the SDK, which adds the signal's path to it.
        endpoint = Own("ENDPOINT").Value is null ? null : endpoint;
        return new OtlpTarget(signal.ToLowerInvariant(), endpoint, protocol ?? OtlpExportProtocol.Grpc)
        {
            Headers = Any("HEADERS").Parse(
                "key=value pairs with commas between",
                text => text.Split(',').All(pair => pair.IndexOf('=') > 0) ? text : null),
            TimeoutMilliseconds = Any("TIMEOUT").Parse<int?>(
                "a number of milliseconds",
                text => int.TryParse(text, CultureInfo.InvariantCulture, out int time) && time > 0 ? time : null),
            Compression = Any("COMPRESSION").Parse<OtlpExportCompression?>(
                "gzip or none",
                text => text switch
                {
                    "gzip" => OtlpExportCompression.GZip,
                    "none" => OtlpExportCompression.None,
                    _ => null,
                }),
        };
    }

    public void Configure(OtlpExporterOptions options)
    {
        options.Protocol = Protocol;
        options.Headers = Headers;
        options.TimeoutMilliseconds = TimeoutMilliseconds ?? options.TimeoutMilliseconds;
        options.Compression = Compression ?? options.Compression;
        if (Endpoint is not null)
            options.Endpoint = Endpoint;
        Func<HttpClient> usual = options.HttpClientFactory;
        options.HttpClientFactory = () => ExportWatch.Around(usual(), Signal);
    }

    private sealed class Variable(string name, Func<string, string?> environment)
    {
        /// <summary>An empty variable is as good as none.</summary>
        public string? Value { get; } = environment(name)?.Trim() is { Length: > 0 } text ? text : null;

        public T? Parse<T>(string wanted, Func<string, T?> parse) =>
            Value is null ? default : parse(Value) ?? throw Refuse(wanted);

        /// <summary>The value is not repeated, since it may hold a secret.</summary>
        public UsageException Refuse(string wanted) => new($"{name} takes {wanted}");
    }
}
