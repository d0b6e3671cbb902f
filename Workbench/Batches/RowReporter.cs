using SatCluster.Silo.Rows;
using SatCluster.Silo.Stores;

namespace SatCluster.Workbench.Batches;

/// <summary>Stores rows, then writes them, then announces them: whatever a user has seen survives a kill.</summary>
internal sealed class RowReporter(BatchPlan plan, ResultStore? store, RowFile output, IBatchObserver observer)
{
    public BatchSummary Summary { get; } = new(plan.Solving.Timeout);

    public void Report(List<ResultRow> rows)
    {
        store?.Save(rows
            .FindAll(row => row.IsSolved && !row.Reused)
            .ConvertAll(row => Reuse.ToStored(row, plan.Solving.Verify)));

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
