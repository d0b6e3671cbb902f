using SatCluster.Silo.Rows;

namespace SatCluster.Workbench.Batches;

/// <summary>Stores rows, then writes them, then announces them: whatever a user has seen survives a kill.</summary>
internal sealed class RowReporter(BatchPlan plan, DataFolder? store, RowFile output, IBatchObserver observer)
{
    public BatchSummary Summary { get; } = new(plan.Solving.Timeout);

    public void Report(List<ResultRow> rows)
    {
        store?.Save(rows, plan.Solving);
        foreach (ResultRow row in rows)
            output.Write(plan.Models ? row : row with { Model = null });
        output.Flush();

        foreach (ResultRow row in rows)
        {
            Summary.Add(row);
            observer.Finished(row);
        }
    }
}
