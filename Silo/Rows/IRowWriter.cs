namespace SatCluster.Silo.Rows;

/// <summary>Writes rows to a stream that it does not own.</summary>
internal interface IRowWriter : IDisposable
{
    /// <summary>The whole row is in the stream when this returns.</summary>
    void Write(ResultRow row);
}
