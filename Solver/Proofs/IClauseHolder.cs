namespace SatCluster.Solver.Proofs;

/// <summary>An engine that keeps clause ids between the steps of its worker.</summary>
internal interface IClauseHolder
{
    /// <summary>Names every id that it may cite later. Naming more does no harm.</summary>
    void ListIds(Action<long> keep);
}
