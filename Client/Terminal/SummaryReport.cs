using System.Text;
using SatCluster.Silo.Rows;
using SatCluster.Solver.Jobs.Options;
using SatCluster.Workbench.Batches;

namespace SatCluster.Client.Terminal;

/// <summary>What <c>batch</c> prints at its end.</summary>
internal sealed class SummaryReport(BatchSummary summary, int skipped, TimeSpan elapsed)
{
    public string ToText()
    {
        string reused = summary.Reused > 0 ? $" ({summary.Reused} reused)" : "";
        string score = summary.Par2 is { } par2
            ? $"PAR-2 {par2:0.000###} s a formula"
            : "PAR-2 is undefined: it needs a finished row, and --timeout if any is unsolved";
        return $"{summary.Rows} {(summary.Rows == 1 ? "row" : "rows")} in {elapsed.TotalSeconds:F1} s{reused}: "
            + $"{summary[RowStatus.Sat]} sat, {summary[RowStatus.Unsat]} unsat, {summary[RowStatus.Unknown]} unknown, "
            + $"{summary[RowStatus.Error]} error, {summary[RowStatus.Cancelled]} cancelled\n{score}";
    }

    public string ToJson() => Encoding.UTF8.GetString(RowJson.ToBytes(json =>
    {
        json.WriteStartObject();
        json.WriteNumber("rows", summary.Rows);
        for (RowStatus status = 0; status <= RowStatus.Cancelled; status++)
            json.WriteNumber(KebabCase.Of(status), summary[status]);
        json.WriteNumber("reused", summary.Reused);
        json.WriteNumber("skipped", skipped);
        json.WriteNumber("seconds", Math.Round(elapsed.TotalSeconds, 3));
        RowJson.WriteNumberOrNull(json, "par2", summary.Par2);
        json.WriteEndObject();
    }));
}
