using System.IO.Compression;
using System.Net;
using System.Text;
using SatCluster.Cluster.Tests.Client;
using SatCluster.Remote;
using SatCluster.Support;
using Xunit.Abstractions;

namespace SatCluster.Cluster.Tests.Api;

/// <summary>Small uploads that unpack into much, against the peak memory of a real <c>serve</c>.</summary>
public sealed class UploadMemoryTests(ITestOutputHelper output)
{
    private const long Memory = 300 << 20;

    [LinuxFact]
    public async Task No_upload_takes_a_silo_far_past_its_memory()
    {
        using var folder = new Scratch();
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        string url = $"http://127.0.0.1:{LoopbackPorts.Take()}";
        using Tool silo = Tool.Start(
            folder, "serve", "--memory", $"{Memory >> 20}", "--urls", url, "--silo-port", "0", "--gateway-port", "0");
        silo.WaitUntil(() => SiloHealth.IsReady(http, new Uri(url)));
        long idle = silo.PeakMemory;
        using var cluster = new ClusterClient(url, new ClientOptions { Token = null });
        byte[] units = Gzip("p cnf 1 150000000\n", "1 0\n", millions: 150);

        await AssertRefusedAsync("unit clauses", units);
        await AssertRefusedAsync("empty clauses", Gzip("", "0\n", millions: 300));
        await AssertRefusedAsync("one clause", Gzip("", "1 ", millions: 300));
        await AssertRefusedAsync("cubes", Gzip("p inccnf\n1 2 0\n", "a 1 0\n", millions: 100));
        await AssertRefusedAsync("a projection", Gzip("c p show ", "1 ", millions: 300), kind: "count");
        await AssertRefusedAsync("sparse variables", Plain(2_000_000, n => $"{(n + 1) * 128} 0\n"));
        await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => AssertRefusedAsync("four at once", units)));
        Assert.Equal(JobState.Sat, await StatusOfAsync("what just fits", Gzip("", "1 0\n", millions: 3)));
        Assert.Equal(JobState.Sat, await StatusOfAsync("Horn", Plain(500_000, n => $"-{n + 1} {n + 2} 0\n")));
        byte[] wide = Plain(1_500_000, n => $"{(2 * n) + 1} -{(2 * n) + 2} 0\n");
        Assert.Equal(JobState.Unknown, await StatusOfAsync("too many variables", wide, preprocess: false));

        async Task AssertRefusedAsync(string name, byte[] content, string? kind = null)
        {
            var refusal = await Assert.ThrowsAsync<ClusterException>(
                () => cluster.SubmitAsync(FormulaSource.FromBytes(name, content), new JobOptions { Kind = kind }));
            Assert.Equal(HttpStatusCode.RequestEntityTooLarge, refusal.StatusCode);
            Assert.Contains("--memory", refusal.Message);
            AssertPeak(name);
        }

        async Task<JobState> StatusOfAsync(string name, byte[] content, bool preprocess = true)
        {
            var options = new JobOptions { Preprocess = preprocess };
            Receipt job = await cluster.SubmitAsync(FormulaSource.FromBytes(name, content), options);
            JobState status = (await cluster.WaitAsync(job.Id)).Status;
            AssertPeak(name);
            return status;
        }

        void AssertPeak(string name)
        {
            string figures = $"after {name}: a peak of {silo.PeakMemory >> 20} MB, from {idle >> 20} MB when idle";
            output.WriteLine(figures);
            Assert.True(silo.PeakMemory <= idle + (1.3 * Memory), figures);
        }
    }

    private static byte[] Plain(int lines, Func<int, string> line) =>
        Encoding.ASCII.GetBytes(string.Concat(Enumerable.Range(0, lines).Select(line)));

    /// <summary>A gzip file may have many members, so a million repeats are packed only once.</summary>
    private static byte[] Gzip(string start, string repeated, int millions)
    {
        using var member = new MemoryStream();
        using (var gzip = new GZipStream(member, CompressionLevel.Optimal))
            gzip.Write(Plain(1_000_000, _ => repeated));
        return
        [
            .. Samples.Gzip(Encoding.ASCII.GetBytes("c\n" + start)),
            .. Enumerable.Repeat(member.ToArray(), millions).SelectMany(bytes => bytes),
        ];
    }
}
