namespace SatCluster.Solver.Proofs.Assembling;

/// <summary>Writes a trimmed proof in one format. Literals are DIMACS numbers, and clauses are named by slot.</summary>
internal interface IStepWriter
{
    /// <summary>Adds a logged step.</summary>
    void Add(int slot, ReadOnlySpan<int> literals);

    /// <summary>Adds a conclusion that no log holds: it follows from one input clause, or from none.</summary>
    void AddUnlogged(ReadOnlySpan<int> literals, ReadOnlySpan<int> inputIds);

    void Delete(int slot);
}
