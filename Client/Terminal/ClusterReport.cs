using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using SatCluster.Remote;
using SatCluster.Remote.Wire;
using SatCluster.Silo.Rows;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs.Options;

namespace SatCluster.Client.Terminal;

/// <summary>What <c>jobs</c> prints: tables and fields for people, or the API's objects, one a line.</summary>
internal sealed class ClusterReport(bool asJson) : IDisposable
{
    private readonly BufferedStream _output = new(new StandardOutput());
    private string? _heading;

    public void Line(JobRow job) => Line(
        job,
        WireJson.Default.JobRow,
        $"{"JOB",-32}  {"STATUS",-9}  {"SECONDS",10}  {"PRIORITY",8}  FILE",
        $"{job.Id,-32}  {KebabCase.Of(job.Status),-9}  {job.Seconds,10:F2}  {job.Priority,8}  {job.File}");

    public void Line(BatchInfo batch) => Line(
        batch,
        WireJson.Default.BatchInfo,
        $"{"BATCH",-32}  {"JOBS",9}  {"QUEUED",9}  {"RUNNING",7}  {"SOLVED",9}  {"ERROR",7}  NAME",
        $"{batch.Id,-32}  {batch.Jobs.Total,9}  {batch.Jobs.Queued,9}  {batch.Jobs.Running,7}  "
        + $"{batch.Jobs.Sat + batch.Jobs.Unsat,9}  {batch.Jobs.Error,7}  {batch.Name}");

    public void Whole(JobRow job) => Whole(job, WireJson.Default.JobRow);

    public void Whole(BatchInfo batch) => Whole(batch, WireJson.Default.BatchInfo);

    public void Whole(ClusterInfo cluster) => Whole(cluster, WireJson.Default.ClusterInfo);

    public void Dispose() => _output.Dispose();

    private static string TextOf(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Object => string.Join(
            ", ", value.EnumerateObject().Where(IsSet).Select(field => $"{field.Name} {TextOf(field.Value)}")),
        JsonValueKind.String => value.GetString()!,
        _ => value.GetRawText(),
    };

    private static bool IsSet(JsonProperty field) => field.Value.ValueKind != JsonValueKind.Null;

    private void Line<T>(T item, JsonTypeInfo<T> type, string heading, string line)
    {
        if (asJson)
        {
            Whole(item, type);
            return;
        }

        if (heading != _heading)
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
