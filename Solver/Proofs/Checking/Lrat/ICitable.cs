namespace SatCluster.Solver.Proofs.Checking.Lrat;

/// <summary>The clauses that hints may name. A struct implements it, so that the call is inlined.</summary>
internal interface ICitable
{
    /// <summary>False if no live clause has the id.</summary>
    bool TryCite(long id, out ReadOnlySpan<int> literals);
}
