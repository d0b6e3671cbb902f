using System.Diagnostics;
using System.Net.ServerSentEvents;

namespace SatCluster.Benchmark.Running;

/// <summary>A view of the dashboard as the silo sees it: one stream of events that is being read.</summary>
internal sealed class OpenView : IDisposable
{
    private static readonly HttpClient Http =
        new(new SocketsHttpHandler { UseProxy = false, MaxResponseDrainSize = 0 });

    private readonly Stream _stream;
    private readonly IEnumerator<SseItem<string>> _events;

    private OpenView(Stream stream)
    {
        _stream = stream;
        _events = SseParser.Create(stream).Enumerate().GetEnumerator();
        FirstRoundBytes = ReadRound();
    }

    public long FirstRoundBytes { get; }

    /// <summary>Returns once every topic has come.</summary>
    public static async Task<OpenView> OpenAsync(string url, string query) =>
        new(await Http.GetStreamAsync($"{url}/api/v1/events?{query}"));

    public Task ReadForAsync(TimeSpan time) => Task.Run(() =>
    {
        for (long start = Stopwatch.GetTimestamp(); Stopwatch.GetElapsedTime(start) < time;)
            ReadRound();
    });

    public void Dispose()
    {
        _events.Dispose();
        _stream.Dispose();
    }

    private long ReadRound()
    {
        for (long bytes = 0; _events.MoveNext(); bytes += _events.Current.Data.Length)
        {
            if (_events.Current.EventType == "beat")
                return bytes;
        }

        throw new BenchmarkException("A view's stream ended.");
    }
}
