using SatCluster.Grains.Storage;
using SatCluster.Silo.Rows;
using SatCluster.Silo.Stores;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Input;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Proofs.Checking;

namespace SatCluster.Workbench.Batches;

/// <summary>The answers in the store of <c>--data</c>, as rows. Threads and processes may share it.</summary>
internal sealed class DataFolder(string folder) : IDisposable
{
    private readonly IJobStore _store = JobStores.ShareSqlite(folder);

    /// <summary>The row completed from a stored answer, or null if there is none that will do.</summary>
    public ResultRow? Reuse(ResultRow row, Formula formula, SolveOptions options, CancellationToken cancellation)
    {
        if (!StoredAnswer.Suits(options) || _store.FindAnswerAsync(row.Id!).GetAwaiter().GetResult() is not { } stored)
            return null;

        // A proof that checks now is as good as one that was checked then.
        string? proof = options.ProofPath;
        return stored.TryReuse(formula, proof is null ? options : options with { Verify = false }) is { } result
            && (proof is null || result.Model is not null || HasProof(formula, proof, cancellation))
            ? row.With(result, TimeSpan.Zero, proof) with { Version = stored.Version, Reused = true }
            : null;
    }

    /// <summary>Stores the new answers in one commit, which is on the disk when this returns.</summary>
    public void Save(List<ResultRow> rows, bool verified) => _store
        .PutAnswersAsync(rows.FindAll(row => row.IsSolved && !row.Reused).ConvertAll(row => ToStored(row, verified)))
        .GetAwaiter().GetResult();

    public void Dispose() => _store.DisposeAsync().AsTask().GetAwaiter().GetResult();

    private static StoredAnswer ToStored(ResultRow row, bool verified)
    {
        var result = new SolveResult
        {
            Verdict = row.Status == RowStatus.Sat ? Verdict.Satisfiable : Verdict.Unsatisfiable,
            Model = row.Model,
            Method = row.Method,
            Elapsed = TimeSpan.FromSeconds(row.Seconds),
            Cubes = row.Cubes,
            Ticks = row.Ticks,
            Rules = RuleCount.Parse(row.Rules),
        };
        return new StoredAnswer(row.Id!, result, verified, row.Version);
    }

    /// <summary>The file may be from other content under the same name, or damaged, so only a check can tell.</summary>
    private static bool HasProof(Formula formula, string path, CancellationToken cancellation)
    {
        if (!File.Exists(path))
            return false;

        using FileStream proof = InputFile.Open(path);
        return ProofChecker.Check(formula, proof, [], cancellation).Holds;
    }
}
