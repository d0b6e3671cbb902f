using System.Net;
using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Remote;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Jobs.Options;

namespace SatCluster.Silo.Api;

/// <summary>A caller's <see cref="JobOptions"/> in the solver's types, checked and held to limits.</summary>
internal sealed record JobTerms(JobSpec Spec, ReadOptions Reading)
{
    /// <summary>The options that only a job on a cluster has.</summary>
    public static OptionTable<JobSpec> Submission { get; } = new(new JobSpec("", SolveOptions.Default),
    [
        new NumberOption<JobSpec>(
            "priority", int.MinValue, int.MaxValue, job => job.Priority, (job, v) => job with { Priority = (int)v })
        {
            Help = "Higher runs first; 0 by default",
            Use = OptionUse.Query,
        },
        new SwitchOption<JobSpec>("proof", job => job.Proof, (job, v) => job with { Proof = v })
        {
            Help = "Keep the proof of an unsatisfiable answer",
            Use = OptionUse.Query,
        },
        new SwitchOption<JobSpec>("cube_log", job => job.LogsCubes, (job, v) => job with { LogsCubes = v })
        {
            Help = "Keep a row for each cube that a worker is done with",
            Use = OptionUse.Query,
        },
        new NumberOption<JobSpec>(
            "disk_quota", 1, int.MaxValue, job => job.DiskQuota >> 20, (job, v) => job with { DiskQuota = v << 20 })
        {
            Help = "The job pauses once it stores more, in units of 2^20 bytes",
            Use = OptionUse.Query,
        },
    ]);

    /// <exception cref="ClusterException">An option has a value that means nothing.</exception>
    public static JobTerms From(JobOptions options, ReadOptions limits)
    {
        try
        {
            Dictionary<string, string> query = options.ToQuery();
            ReadOptions reading = ReadingFrom(query, limits);
            JobSpec spec = Submission.FromQuery(Submission.Defaults, query) with
            {
                Options = SolvingFrom(query, reading),
                Relaxed = reading.Relaxed,
                Strict = reading.Strict,
            };
            if (spec.Proof)
                OptionRules.CheckProvable(spec.Options);
            return new JobTerms(spec, reading);
        }
        catch (ArgumentException mistake)
        {
            throw new ClusterException(HttpStatusCode.BadRequest, mistake.Message, mistake);
        }
    }

    /// <summary>The way back, for the command line. Priority and proof are the caller's to add.</summary>
    /// <param name="solving">How to solve.</param>
    /// <param name="reading">How to read.</param>
    /// <param name="withWorkers">Whether to ask for just that many workers, or to leave that to the cluster.</param>
    public static JobOptions ToOptions(SolveOptions solving, ReadOptions reading, bool withWorkers) => new()
    {
        Named =
        [
            .. OptionTables.Solving.ToQuery(solving).Where(option => withWorkers || option.Key != "workers"),
            .. OptionTables.Reading.ToQuery(reading),
        ],
    };

    private static ReadOptions ReadingFrom(Dictionary<string, string> query, ReadOptions limits)
    {
        ReadOptions asked = OptionTables.Reading.FromQuery(limits with { Relaxed = false, Strict = false }, query);
        if (asked is { Relaxed: true, Strict: true })
            throw new ArgumentException("relaxed and strict exclude each other");

        return asked with
        {
            MaxVariables = Math.Min(asked.MaxVariables, limits.MaxVariables),
            MaxBytes = Math.Min(asked.MaxBytes, limits.MaxBytes),
        };
    }

    private static SolveOptions SolvingFrom(Dictionary<string, string> query, ReadOptions reading)
    {
        SolveOptions solving = OptionTables.Solving.FromQuery(SolveOptions.Default, query);
        if (!query.ContainsKey("workers"))
            solving = solving with { Workers = solving.Deterministic ? 1 : SolveOptions.MaxWorkers };
        if (!query.ContainsKey("split"))
            solving = OptionRules.WithImpliedSplit(solving);
        solving.Validate();

        // A model lists every variable up to the largest that an option names.
        if (solving.Assumptions.Any(literal => Math.Abs(literal) > reading.MaxVariables))
            throw new ArgumentException($"an assumption is beyond the limit of {reading.MaxVariables} variables");
        if (solving.Projection?.Any(variable => variable > reading.MaxVariables) == true)
            throw new ArgumentException($"project names a variable beyond the limit of {reading.MaxVariables}");
        return solving;
    }
}
