using System.Collections.Concurrent;
using System.Globalization;
using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Solver.Formulas;

namespace SatCluster.Grains.Execution.Nodes;

/// <summary>
/// Formulas that a silo's own process has read, and lends in place of storing them. Such a job cannot outlive the
/// process, so it stores no problem or checkpoint either, and its proof goes straight to the lender's file.
/// </summary>
internal sealed class LentFormulas
{
    private readonly ConcurrentDictionary<string, (Formula, string?)> _loans = new();
    private long _count;

    /// <summary>Returns a key of no chunks, which is good until it is taken back.</summary>
    public FormulaKey Lend(Formula formula, string? proofPath)
    {
        string name = Interlocked.Increment(ref _count).ToString("x64", CultureInfo.InvariantCulture);
        _loans[name] = (formula, proofPath);
        return new FormulaKey(name, Chunks: 0, formula.Names.Count, formula.Clauses.LiteralCount);
    }

    public (Formula Formula, string? ProofPath)? Find(FormulaKey key) =>
        _loans.TryGetValue(key.Hash, out var loan) ? loan : null;

    public void TakeBack(FormulaKey key) => _loans.TryRemove(key.Hash, out _);
}
