using System.Net;
using System.Text.Json;
using System.Text.RegularExpressions;
using static SatCluster.Cluster.Tests.Releases.Pins;

namespace SatCluster.Cluster.Tests.Releases;

public sealed partial class InterfaceTests
{
    public static TheoryData<string> Versions => Release.Versions;

    [ReleaseTheory]
    [MemberData(nameof(Versions))]
    public void Every_command_keeps_its_subcommands_and_flags(string version)
    {
        using var release = new Release(version);

        Assert.All(release.FilesIn("interface/help"), page =>
        {
            string call = string.Join(' ', [.. page.Split('.')[1..^1], "--help"]);
            AssertNoneLost(call, Offers(release.Text($"interface/help/{page}")), Offers(release.Succeed(call).Output));
        });
    }

    [ReleaseTheory]
    [MemberData(nameof(Versions))]
    public void Rows_and_summaries_keep_their_fields_and_columns(string version)
    {
        using var release = new Release(version);

        Assert.All(release.Json("interface/rows.json").EnumerateArray(), recorded =>
        {
            string arguments = recorded.Text("arguments");
            AssertNoneLost(arguments, Fields(recorded.Text("output")), Fields(release.Run(arguments).Output));
            if (recorded.GetProperty("file").GetString() is not { } file)
                return;

            string content = File.ReadAllText(release.Folder[file]);
            if (Path.GetExtension(file) == ".csv")
                AssertColumnsKept(recorded.Text("content"), content);
            else
                AssertNoneLost(file, Fields(recorded.Text("content")), Fields(content));
        });

        static IEnumerable<string> Fields(string rows) => JsonLines(rows).SelectMany(row => FieldsOf(row));
    }

    [ReleaseTheory]
    [MemberData(nameof(Versions))]
    public async Task A_silo_keeps_its_routes_its_export_and_its_metrics(string version)
    {
        using var release = new Release(version);
        using var silo = new ServeProcess(release, "--data store", workers: 1);
        string job = await silo.SubmitAsync(release.Folder["unsat.cnf"], "strategy=cubes&preprocess=false");
        await silo.RowAfterAsync(job, "queued", "running");

        // This route's messages were never a contract, so it only has to be there.
        AssertNoneLost(
            "The API",
            new ApiOutline(release.Json("interface/openapi.json")).Lines
                .Where(line => !line.StartsWith("POST /api/v1/regions", StringComparison.Ordinal)),
            new ApiOutline(await silo.GetAsync("/openapi/v1.json")).Lines);
        using HttpResponseMessage regions = await silo.Http.PostAsync("regions", content: null);
        Assert.False(regions.StatusCode is HttpStatusCode.NotFound or HttpStatusCode.MethodNotAllowed);

        JsonElement csv = release.Json("interface/rows.json").EnumerateArray()
            .Single(recorded => recorded.Text("file") == "rows.csv");
        AssertColumnsKept(csv.Text("content"), await silo.Http.GetStringAsync("jobs/export"));

        // The cluster's gauges appear with the scheduler's first answer, and a job's metrics just after its row.
        string[] released = release.Text("interface/metrics.txt").TrimEnd().Split('\n'), current = [];
        for (int scrape = 0; scrape < 100 && released.Except(current).Any(); scrape++)
        {
            await Task.Delay(200);
            current = (await silo.Http.GetStringAsync("/metrics")).Split('\n');
        }

        AssertNoneLost("/metrics", released, current);
    }

    private static void AssertColumnsKept(string released, string current)
    {
        string[] columns = Header(released);
        Assert.Equal(columns, Header(current).Take(columns.Length));

        static string[] Header(string csv) => csv.Split('\r', '\n')[0].Split(',');
    }

    /// <summary>A help page's subcommands, and each name of each flag with whether it takes a value.</summary>
    private static IEnumerable<string> Offers(string help) =>
    [
        .. from flag in Flag().Matches(help)
           from name in flag.Groups["name"].Captures
           select flag.Groups["value"].Success ? $"{name} VALUE" : name.Value,
        .. from list in help.Split("\nCommands:\n").Skip(1)
           from name in Subcommand().Matches(list)
           select name.Value,
    ];

    [GeneratedRegex(@"^  (?<name>-[^\s,]+)(, (?<name>-[^\s,]+))*(?<value> <)?", RegexOptions.Multiline)]
    private static partial Regex Flag();

    [GeneratedRegex(@"(?<=^  )\S+", RegexOptions.Multiline)]
    private static partial Regex Subcommand();
}
