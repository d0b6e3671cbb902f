using System.Collections.Concurrent;
using System.Globalization;
using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Storage;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;

namespace SatCluster.Grains.Execution.Nodes;

/// <summary>
/// Formulas that a silo's own process has read, and lends in place of storing them. Such a job cannot outlive the
/// process, so it stores a checkpoint only if the lender keeps its work. Its proof goes straight to the lender's file.
/// </summary>
internal sealed class LentFormulas
{
    private readonly ConcurrentDictionary<string, Loan> _loans = new();
    private long _count;

    /// <summary>Returns a key of no chunks, which is good until it is taken back.</summary>
    public FormulaKey Lend(Loan loan)
    {
        string name = Interlocked.Increment(ref _count).ToString("x64", CultureInfo.InvariantCulture);
        _loans[name] = loan;
        return new FormulaKey(name, Chunks: 0, loan.Formula.Names.Count, loan.Formula.Clauses.LiteralCount);
    }

    public Loan? Find(FormulaKey key) => _loans.GetValueOrDefault(key.Hash);

    public void TakeBack(FormulaKey key) => _loans.TryRemove(key.Hash, out _);
}

/// <param name="Formula">As it was read.</param>
/// <param name="Options">With what a stored request cannot hold, such as the proof's path and a cube log.</param>
internal sealed record Loan(Formula Formula, SolveOptions Options)
{
    public IKeptWork? Kept { get; init; }

    /// <summary>Is told the figures of all runs.</summary>
    public IProgress<SolveProgress>? Progress { get; init; }

    /// <summary>Its run's. An answer stands even if a cancel reaches the store first: its proof is written.</summary>
    public SolveResult? Result { get; set; }
}
