using SatCluster.Silo.Rows;

namespace SatCluster.Workbench.Batches;

/// <summary>Hears how a batch is going. Calls come from several threads.</summary>
internal interface IBatchObserver
{
    /// <summary>The number of rows to come has changed by this much.</summary>
    void Expect(int rows);

    /// <summary>A file is left out because it does not look like a formula.</summary>
    void Skipped(string name);

    void Warn(string warning);

    /// <summary>The row is stored and written.</summary>
    void Finished(ResultRow row);
}
