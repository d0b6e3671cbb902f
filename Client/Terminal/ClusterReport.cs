using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using SatCluster.Remote;
using SatCluster.Remote.Wire;
using SatCluster.Silo.Rows;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs.Options;

namespace SatCluster.Client.Terminal;

/// <summary>What <c>jobs</c> and <c>users</c> print: tables for people, or the API's objects, one a line.</summary>
internal sealed class ClusterReport(bool asJson) : IDisposable
{
    private readonly BufferedStream _output = new(new StandardOutput());
    private string? _heading;

    public void Line(JobRow job) => Line(
        job,
        WireJson.Default.JobRow,
        $"{"JOB",-32}  {"STATUS",-9}  {"SECONDS",10}  {"PRIORITY",8}  {"SUBMITTED",-16}  {"OWNER",-12}  FILE",
        $"{job.Id,-32}  {KebabCase.Of(job.Status),-9}  {job.Seconds,10:F2}  {job.Priority,8}  "
        + $"{Date(job.Submitted)}  {job.Owner ?? "-",-12}  {job.File}");

    public void Line(BatchInfo batch)
    {
        StateCounts jobs = batch.Jobs;
        string notes = batch.Cancelled ? " (cancelled)"
            : batch.Expected is { } all ? $" (arriving: {all} in all)"
            : batch.Arriving ? " (arriving)"
            : "";
        Line(
            batch,
            WireJson.Default.BatchInfo,
            $"{"BATCH",-32}  {"JOBS",7}  {"QUEUED",7}  RUNNING  {"PAUSED",7}  {"SOLVED",7}  UNKNOWN  {"ERROR",7}  "
            + $"{"CREATED",-16}  {"OWNER",-12}  NAME",
            $"{batch.Id,-32}  {jobs.Total,7}  {jobs.Queued,7}  {jobs.Running,7}  {jobs.Paused,7}  "
            + $"{jobs.Sat + jobs.Unsat,7}  {jobs.Unknown,7}  {jobs.Error,7}  "
            + $"{Date(batch.Created)}  {batch.Owner ?? "-",-12}  {batch.Name}{notes}");
    }

    public void Line(UserInfo user) => Line(
        user,
        WireJson.Default.UserInfo,
        $"{"ROLE",-6}  {"CREATED",-16}  NAME",
        $"{KebabCase.Of(user.Role),-6}  {Date(user.Created)}  {user.Name}");

    public void Added(UserInfo user) => Line(user, WireJson.Default.UserInfo, heading: null, user.Token!);

    public void Deleted(Found target) => Line(
        target, WireJson.Default.Found, heading: null, $"deleted {(target.IsBatch ? "batch" : "job")} {target.Id}");

    public void Whole(JobRow job) => Whole(job, WireJson.Default.JobRow);

    public void Whole(BatchInfo batch) => Whole(batch, WireJson.Default.BatchInfo);

    public void Whole(ClusterInfo cluster) => Whole(cluster, WireJson.Default.ClusterInfo);

    public void Dispose() => _output.Dispose();

    private static string Date(DateTimeOffset time) => $"{time.ToLocalTime():yyyy-MM-dd HH:mm}";

    private static string TextOf(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Object => string.Join(
            ", ", value.EnumerateObject().Where(IsSet).Select(field => $"{field.Name} {TextOf(field.Value)}")),
        JsonValueKind.String => value.GetString()!,
        _ => value.GetRawText(),
    };

    private static bool IsSet(JsonProperty field) => field.Value.ValueKind != JsonValueKind.Null;

    private void Line<T>(T item, JsonTypeInfo<T> type, string? heading, string line)
    {
        if (asJson)
        {
            Whole(item, type);
            return;
        }

        if (heading is not null && heading != _heading)
        {
            if (_heading is not null)
                Write("");
            Write(_heading = heading);
        }

        Write(line);
    }

    private void Whole<T>(T item, JsonTypeInfo<T> type)
    {
        byte[] json = RowJson.ToBytes(writer => JsonSerializer.Serialize(writer, item, type));
        if (asJson)
        {
            _output.Write([.. json, (byte)'\n']);
            return;
        }

        foreach (JsonProperty field in JsonElement.Parse(json).EnumerateObject().Where(IsSet))
        {
            bool isTable = field.Value.ValueKind == JsonValueKind.Array
                && field.Value.EnumerateArray().Any(value => value.ValueKind == JsonValueKind.Object);
            foreach (JsonElement value in isTable ? [.. field.Value.EnumerateArray()] : (JsonElement[])[field.Value])
                Write($"{field.Name,-13} {TextOf(value)}");
        }
    }

    /// <summary>Names come from whoever submitted the job, and must not drive this terminal.</summary>
    private void Write(string line) => _output.Write(Encoding.UTF8.GetBytes(FormulaException.Printable(line) + "\n"));
}
