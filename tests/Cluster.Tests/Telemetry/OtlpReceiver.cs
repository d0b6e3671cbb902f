using System.Collections.Concurrent;
using System.Net;
using Google.Protobuf;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using SatCluster.Support;

namespace SatCluster.Cluster.Tests.Telemetry;

/// <summary>A span, a log record or a metric, as far as the tests look at it.</summary>
/// <param name="Sender">The <c>service.instance.id</c> of its resource.</param>
/// <param name="Text">A span's or a metric's name, or a record's message.</param>
internal sealed record Received(string Sender, string Text)
{
    public string Trace { get; init; } = "";

    public string Id { get; init; } = "";

    public string Parent { get; init; } = "";

    public Dictionary<string, string> Attributes { get; init; } = [];
}

/// <summary>Takes OTLP on two loopback ports, by HTTP and by gRPC. The field numbers are the protocol's.</summary>
internal sealed class OtlpReceiver : IAsyncDisposable
{
    private const int GrpcFrameBytes = 5;

    private readonly WebApplication _web;

    public OtlpReceiver()
    {
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
        {
            kestrel.Listen(IPAddress.Loopback, Http.Port, port => port.Protocols = HttpProtocols.Http1);
            kestrel.Listen(IPAddress.Loopback, Grpc.Port, port => port.Protocols = HttpProtocols.Http2);
        });
        _web = builder.Build();
        _web.Run(ReceiveAsync);
    }

    public Uri Http { get; } = new($"http://127.0.0.1:{LoopbackPorts.Take()}");

    public Uri Grpc { get; } = new($"http://127.0.0.1:{LoopbackPorts.Take()}");

    public ConcurrentQueue<Received> Spans { get; } = new();

    public ConcurrentQueue<Received> Logs { get; } = new();

    public ConcurrentQueue<Received> Metrics { get; } = new();

    /// <summary>While it is set, exports are refused as those with a wrong key would be.</summary>
    public bool Refuses { get; set; }

    /// <summary>The path of each export that was refused.</summary>
    public ConcurrentQueue<string> Refused { get; } = new();

    public Task StartAsync() => _web.StartAsync();

    public ValueTask DisposeAsync() => _web.DisposeAsync();

    /// <summary>The values of a field that holds bytes, text or a message.</summary>
    private static List<ByteString> Field(ByteString message, int number)
    {
        List<ByteString> values = [];
        using CodedInputStream input = message.CreateCodedInput();
        while (input.ReadTag() is not 0 and uint tag)
        {
            if (tag == WireFormat.MakeTag(number, WireFormat.WireType.LengthDelimited))
                values.Add(input.ReadBytes());
            else
                input.SkipLastField();
        }

        return values;
    }

    private static ByteString One(ByteString message, params int[] path) =>
        path.Aggregate(message, (outer, number) => Field(outer, number).FirstOrDefault() ?? ByteString.Empty);

    private static string Hex(ByteString message, int number) => Convert.ToHexStringLower(One(message, number).Span);

    /// <summary>One that is not text is empty.</summary>
    private static Dictionary<string, string> Attributes(ByteString message, int number) => Field(message, number)
        .ToDictionary(pair => One(pair, 1).ToStringUtf8(), pair => One(pair, 2, 1).ToStringUtf8());

    private async Task ReceiveAsync(HttpContext http)
    {
        bool isGrpc = http.Connection.LocalPort == Grpc.Port;
        ByteString body = await ByteString.FromStreamAsync(http.Request.Body);
        if (Refuses)
        {
            Refused.Enqueue(http.Request.Path);
            http.Response.StatusCode = isGrpc ? StatusCodes.Status200OK : StatusCodes.Status401Unauthorized;
            if (isGrpc)
            {
                http.Response.ContentType = "application/grpc";
                http.Response.AppendTrailer("grpc-status", "16");
                http.Response.AppendTrailer("grpc-message", "wrong%20key");
            }

            return;
        }

        foreach (ByteString resource in Field(isGrpc ? ByteString.CopyFrom(body.Span[GrpcFrameBytes..]) : body, 1))
        {
            string sender = Attributes(One(resource, 1), 1)["service.instance.id"];
            foreach (ByteString item in Field(resource, 2).SelectMany(scope => Field(scope, 2)))
                Keep(http.Request.Path, sender, item);
        }

        if (isGrpc)
        {
            http.Response.ContentType = "application/grpc";
            http.Response.AppendTrailer("grpc-status", "0");
            await http.Response.Body.WriteAsync(new byte[GrpcFrameBytes]);
        }
    }

    private void Keep(string path, string sender, ByteString item)
    {
        switch (path)
        {
            case "/v1/traces" or "/opentelemetry.proto.collector.trace.v1.TraceService/Export":
                Spans.Enqueue(new Received(sender, One(item, 5).ToStringUtf8())
                {
                    Trace = Hex(item, 1),
                    Id = Hex(item, 2),
                    Parent = Hex(item, 4),
                    Attributes = Attributes(item, 9),
                });
                break;
            case "/v1/logs" or "/opentelemetry.proto.collector.logs.v1.LogsService/Export":
                Logs.Enqueue(new Received(sender, One(item, 5, 1).ToStringUtf8()) { Trace = Hex(item, 9) });
                break;
            case "/v1/metrics" or "/opentelemetry.proto.collector.metrics.v1.MetricsService/Export":
                Metrics.Enqueue(new Received(sender, One(item, 1).ToStringUtf8()));
                break;
        }
    }
}
