using SatCluster.Grains.Storage;
using SatCluster.Silo.CommandLine;
using SatCluster.Solver.External;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;

namespace SatCluster.Silo.Rows;

/// <summary>What became of one formula. docs/cli.md describes each field.</summary>
/// <param name="File">The input's name.</param>
/// <param name="Options">A JSON object in UTF-8.</param>
/// <param name="Seed">That of the options.</param>
internal sealed record ResultRow(string File, byte[] Options, int Seed)
{
    public ResultRow(string file, RowOptions options)
        : this(file, options.Json, options.Seed)
    {
    }

    public RowStatus Status { get; init; } = RowStatus.Unknown;

    public double Seconds { get; init; }

    public string? Method { get; init; }

    public long Cubes { get; init; }

    /// <summary>Of an undecided job, the estimated part of its search space that is closed.</summary>
    public double? ClosedShare { get; init; }

    public double? SecondsLeft { get; init; }

    public long Ticks { get; init; }

    /// <summary>Of a deterministic job, its simulated length in ticks.</summary>
    public long? Makespan { get; init; }

    public string? Error { get; init; }

    /// <summary>What ended the job, if it is unknown or cancelled.</summary>
    public string? Reason { get; init; }

    /// <summary>Names the content together with the solving options; null if the content could not be read.</summary>
    public string? Id { get; init; }

    public string Version { get; init; } = Product.Version;

    public bool Reused { get; init; }

    public string? Proof { get; init; }

    /// <summary>For a published procedure, a JSON object that counts the uses of each of its rules.</summary>
    public string? Rules { get; init; }

    public IReadOnlyList<int>? FailedAssumptions { get; init; }

    public Model? Model { get; init; }

    /// <summary>Of a count or a listing, the number of models in decimal digits.</summary>
    public string? Count { get; init; }

    public string? Warning { get; init; }

    public bool IsSolved => Status is RowStatus.Sat or RowStatus.Unsat;

    public bool RestsOnExternal => Status == RowStatus.Unsat && Method == ExternalSolver.Method;

    public string StatusName => Status switch
    {
        RowStatus.Sat => "sat",
        RowStatus.Unsat => "unsat",
        RowStatus.Unknown => "unknown",
        RowStatus.Error => "error",
        RowStatus.Queued => "queued",
        RowStatus.Running => "running",
        RowStatus.Paused => "paused",
        _ => "cancelled",
    };

    /// <summary>This row with the outcome of its job, whose seconds add to those of reading.</summary>
    public ResultRow With(SolveResult result, TimeSpan reading, string? proofPath) => this with
    {
        Status = result.Verdict switch
        {
            Verdict.Satisfiable => RowStatus.Sat,
            Verdict.Unsatisfiable => RowStatus.Unsat,
            _ => result.StopCause == StopCause.Cancelled ? RowStatus.Cancelled : RowStatus.Unknown,
        },
        Seconds = (reading + result.Elapsed).TotalSeconds,
        Method = result.Method,
        Cubes = result.Cubes,
        ClosedShare = result.ClosedShare,
        SecondsLeft = result.TimeLeft?.TotalSeconds,
        Ticks = result.Ticks,
        Makespan = result.Makespan,
        Reason = result.Reason,
        Proof = result.Verdict == Verdict.Unsatisfiable ? proofPath : null,
        Rules = RuleCount.Format(result.Rules),
        Model = result.Model,
        Warning = result.Warning,
    };

    /// <summary>This row with the figures of the run that found the answer.</summary>
    public ResultRow With(StoredAnswer answer, string? proofPath) =>
        With(answer.Result, TimeSpan.Zero, proofPath) with { Version = answer.Version, Reused = true };

    public ResultRow With(Exception failure) =>
        this with { Status = RowStatus.Error, Error = Failures.Describe(failure) };
}
