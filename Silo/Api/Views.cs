using System.Collections;
using System.Globalization;
using System.Text.Json;
using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Interfaces.People;
using SatCluster.Remote;
using SatCluster.Remote.Wire;
using SatCluster.Silo.Rows;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Jobs.Options;
using SatCluster.Solver.Parallelism.Protocol;

namespace SatCluster.Silo.Api;

/// <summary>Turns what the gateway shows into what the API promises, so that either can change alone.</summary>
internal static class Views
{
    public static JobRow ToRow(this JobView job, Model? model = null)
    {
        (JobSpec spec, SolveResult? result) = (job.Spec, job.Result);
        var options = new RowOptions(spec.Options, new ReadOptions { Relaxed = spec.Relaxed, Strict = spec.Strict });
        bool isRefuted = job.Status == JobStatus.Unsat;
        return new JobRow
        {
            File = spec.Name,
            Status = (JobState)job.Status,
            Seconds = Math.Round(job.Progress.Seconds, 6),
            Method = result?.Method,
            Cubes = job.Progress.Cubes,
            ClosedShare = spec.Options.Kind != JobKind.Solve ? null
                : job is { HasEnded: false, Progress.Cubes: > 0 } ? job.Progress.Closed
                : result?.ClosedShare,
            SecondsLeft = result?.TimeLeft?.TotalSeconds,
            Ticks = job.Progress.Ticks,
            Makespan = result?.Makespan,
            Error = job.Error,
            Reason = job.Status == JobStatus.Paused ? job.PauseReason : result?.Reason,
            Id = job.Id,
            Options = JsonElement.Parse(options.Json),
            Seed = options.Seed,
            Version = job.Version ?? Product.Version,
            Proof = isRefuted && spec.Proof ? $"/api/v1/jobs/{job.Id}/proof" : null,
            ProofFormat = isRefuted && spec.Proof ? KebabCase.Of(spec.Options.ProofFormat) : null,
            Batch = spec.Batch,
            Priority = spec.Priority,
            Workers = job.Workers,
            Submitted = job.Submitted,
            Ended = job.Ended,
            Owner = job.Owner,
            StoredBytes = job.StoredBytes,
            RerunOf = job.RerunOf,
            CubeLog = spec.LogsCubes ? $"/api/v1/jobs/{job.Id}/cube-log" : null,
            Statistics = result is not null ? ToCounts(result.Statistics)
                : job.Progress.Statistics != default ? ToCounts(job.Progress.Statistics)
                : null,
            Rules = RuleCount.Format(result?.Rules ?? []) is { } rules ? JsonElement.Parse(rules) : null,
            FailedAssumptions = isRefuted && spec.Options.Assumptions.Count > 0 ? result?.FailedAssumptions : null,
            Count = result?.Count,
            Reused = job.IsReused,
            Warning = job.Warning,
            Model = model is null ? null : new Literals(model),
        };
    }

    /// <summary>The way back, for a job that has ended with anything but an error.</summary>
    public static SolveResult ToResult(this JobRow row) => new()
    {
        Verdict = row.Status switch
        {
            JobState.Sat => Verdict.Satisfiable,
            JobState.Unsat => Verdict.Unsatisfiable,
            _ => Verdict.Unknown,
        },
        Model = ModelOf(row),
        FailedAssumptions = row.FailedAssumptions ?? [],
        Rules = RuleCount.Parse(row.Rules?.GetRawText()),
        Method = row.Method,
        Reason = row.Reason ?? row.Error,
        Cubes = row.Cubes,
        ClosedShare = row.ClosedShare,
        TimeLeft = row.SecondsLeft is { } left ? TimeSpan.FromSeconds(left) : null,
        Ticks = row.Ticks,
        Makespan = row.Makespan,
        Count = row.Count,
        Elapsed = TimeSpan.FromSeconds(row.Seconds),
        Statistics = row.Statistics is { } counts ? ToStatistics(counts) : default,
    };

    /// <summary>The row as <c>solve</c> and <c>batch</c> write it.</summary>
    public static ResultRow ToResultRow(this JobRow row, string? proofPath) =>
        new(row.File, RowJson.ToBytes(row.Options.WriteTo), row.Seed)
        {
            Status = Enum.Parse<RowStatus>(row.Status.ToString()),
            Seconds = row.Seconds,
            Method = row.Method,
            Cubes = row.Cubes,
            ClosedShare = row.ClosedShare,
            SecondsLeft = row.SecondsLeft,
            Ticks = row.Ticks,
            Makespan = row.Makespan,
            Error = row.Error,
            Reason = row.Reason,
            Id = row.Id,
            Version = row.Version,
            Proof = proofPath,
            Reused = row.Reused,
            Count = row.Count,
            Warning = row.Warning,
            Rules = row.Rules?.GetRawText(),
            FailedAssumptions = row.FailedAssumptions,
            Model = ModelOf(row),
        };

    public static BatchInfo ToInfo(this BatchView batch) => new()
    {
        Id = batch.Id,
        Name = batch.Name,
        Created = batch.Created,
        Jobs = ToCounts(batch.Jobs),
        Owner = batch.Owner,
        Arriving = batch.IsArriving,
        Expected = batch is { IsArriving: true, Expected: > 0 } ? Math.Max(batch.Expected, batch.Jobs.Total) : null,
        Paused = batch.IsPaused,
        Cancelled = batch.IsCancelled,
        RerunOf = batch.RerunOf,
        Reruns = batch.Reruns,
    };

    public static UserInfo ToInfo(this UserView user) =>
        new() { Name = user.Name, Role = (UserRole)user.Role, Created = user.Created };

    public static ClusterInfo ToInfo(this ClusterView cluster) => new()
    {
        Version = Product.Version,
        Silos = Array.ConvertAll(cluster.Silos, silo => new SiloInfo
        {
            Address = silo.Address,
            Workers = silo.Workers,
            BusyWorkers = silo.BusyWorkers,
            MemoryBytes = silo.Memory,
            ReservedBytes = silo.ReservedMemory,
            Jobs = silo.Jobs,
            Draining = silo.IsDraining,
        }),
        Jobs = ToCounts(cluster.Jobs),
        QueueLimit = cluster.QueueLimit,
    };

    public static Listing<TItem> ToListing<TView, TItem>(this Page<TView> page, Converter<TView, TItem> convert) =>
        new(Array.ConvertAll(page.Items, convert), page.Next?.ToString(CultureInfo.InvariantCulture));

    public static StateCounts ToCounts(this JobCounts jobs) => new()
    {
        Queued = jobs.Queued,
        Running = jobs.Running,
        Sat = jobs.Sat,
        Unsat = jobs.Unsat,
        Unknown = jobs.Unknown,
        Error = jobs.Error,
        Cancelled = jobs.Cancelled,
        Paused = jobs.Paused,
    };

    private static Model? ModelOf(JobRow row) =>
        row.Model is { } literals ? new Model(literals.Count, [.. literals.Where(literal => literal > 0)]) : null;

    private static Dictionary<string, long> ToCounts(SolveStatistics statistics) => new()
    {
        ["conflicts"] = statistics.Conflicts,
        ["decisions"] = statistics.Decisions,
        ["propagations"] = statistics.Propagations,
        ["imported_units"] = statistics.ImportedUnits,
        ["imported_clauses"] = statistics.ImportedClauses,
    };

    private static SolveStatistics ToStatistics(IReadOnlyDictionary<string, long> counts) => new()
    {
        Conflicts = counts.GetValueOrDefault("conflicts"),
        Decisions = counts.GetValueOrDefault("decisions"),
        Propagations = counts.GetValueOrDefault("propagations"),
        ImportedUnits = counts.GetValueOrDefault("imported_units"),
        ImportedClauses = counts.GetValueOrDefault("imported_clauses"),
    };

    /// <summary>Spells a model out only as it is written, so unused variables cost no memory.</summary>
    private sealed class Literals(Model model) : IReadOnlyList<int>
    {
        public int Count => model.VariableCount;

        public int this[int index] => model[index + 1] ? index + 1 : -(index + 1);

        public IEnumerator<int> GetEnumerator() => model.GetEnumerator();

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
    }
}
