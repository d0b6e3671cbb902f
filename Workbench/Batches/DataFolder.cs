using SatCluster.Grains.Storage;
using SatCluster.Silo.Hosting;
using SatCluster.Silo.Rows;
using SatCluster.Silo.Stores;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Input;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Proofs.Checking;

namespace SatCluster.Workbench.Batches;

/// <summary>The answers and the unfinished work in <c>--data</c>. Threads and processes may share it.</summary>
internal sealed class DataFolder(string folder) : IDisposable
{
    private readonly IJobStore _store = JobStores.ShareSqlite(folder);

    /// <summary>The stored answer with this id, or null if there is none that will do.</summary>
    public StoredAnswer? Reuse(string id, Formula formula, SolveOptions options, CancellationToken cancellation)
    {
        if (!StoredAnswer.Suits(options) || _store.FindAnswerAsync(id).GetAwaiter().GetResult() is not { } stored)
            return null;

        // A proof that checks now is as good as one that was checked then.
        string? proof = options.ProofPath;
        return stored.TryReuse(formula, proof is null ? options : options with { Verify = false }) is { } result
            && (proof is null || result.Model is not null || HasProof(formula, options, cancellation))
            ? stored with { Result = result }
            : null;
    }

    /// <summary>Where a formula keeps its work. That does not depend on the workers, but on how it is checked.</summary>
    public LocalJob WorkOf(byte[] content, SolveOptions options, ReadOptions reading)
    {
        byte[] checks = [Convert.ToByte(options.ProofPath is not null), Convert.ToByte(options.Verify)];
        string key = new RowOptions(options with { Workers = 1 }, reading).IdOf([.. content, .. checks]);
        return options.Deterministic ? new LocalJob() : new LocalJob { DataFolder = folder, Key = key };
    }

    /// <summary>Stores the new answers in one commit, which is on the disk when this returns.</summary>
    public void Save(List<ResultRow> rows, SolveOptions options) => _store
        .PutAnswersAsync(rows.FindAll(row => row.IsSolved && !row.Reused).ConvertAll(row => ToStored(row, options)))
        .GetAwaiter().GetResult();

    public void Dispose() => _store.DisposeAsync().AsTask().GetAwaiter().GetResult();

    private static StoredAnswer ToStored(ResultRow row, SolveOptions options)
    {
        var result = new SolveResult
        {
            Verdict = row.Status == RowStatus.Sat ? Verdict.Satisfiable : Verdict.Unsatisfiable,
            Model = row.Model,
            FailedAssumptions = row.FailedAssumptions ?? [],
            Method = row.Method,
            Elapsed = TimeSpan.FromSeconds(row.Seconds),
            Cubes = row.Cubes,
            Ticks = row.Ticks,
            Rules = RuleCount.Parse(row.Rules),
        };
        return new StoredAnswer(row.Id!, result, options.Verify, row.Version) { Timeout = options.Timeout };
    }

    /// <summary>The file may be from other content under the same name, or damaged, so only a check can tell.</summary>
    private static bool HasProof(Formula formula, SolveOptions options, CancellationToken cancellation)
    {
        if (!File.Exists(options.ProofPath))
            return false;

        using FileStream proof = InputFile.Open(options.ProofPath);
        return ProofChecker.Check(formula, proof, [.. options.Assumptions], cancellation).Holds;
    }
}
