using System.Globalization;

namespace SatCluster.Remote;

/// <summary>How a cluster is to read and solve a formula. Names are those of the command line.</summary>
public sealed record JobOptions
{
    /// <summary>A job with a higher one takes workers from a job with a lower one.</summary>
    public int Priority { get; init; }

    /// <summary>The wall time, without time in the queue, after which the job ends as unknown.</summary>
    public TimeSpan? Timeout { get; init; }

    /// <summary>The memory for the job's engines on each silo, in units of 2^20 bytes.</summary>
    public int? MemoryMegabytes { get; init; }

    /// <summary>The most threads that it may have on all silos together. By default, all that are free.</summary>
    public int? Workers { get; init; }

    /// <summary><c>auto</c>, <c>cubes</c> or <c>portfolio</c>.</summary>
    public string? Strategy { get; init; }

    /// <summary>The procedure that searches, such as <c>cdcl</c>.</summary>
    public string? Engine { get; init; }

    /// <summary>The level of PURL, for the engine <c>solve-rem-lit</c>.</summary>
    public int? PurlLevel { get; init; }

    /// <summary>Whether to look for an easy class and to simplify before the search. True by default.</summary>
    public bool Preprocess { get; init; } = true;

    /// <summary>Techniques of the engine to switch off, such as <c>vivify</c>.</summary>
    public IReadOnlyList<string> Without { get; init; } = [];

    /// <summary>The heuristic that splits cubes: one that is built in, or that the silos have registered.</summary>
    public string? Split { get; init; }

    /// <summary>DIMACS literals to split on, in order. They imply the heuristic <c>list</c>.</summary>
    public IReadOnlyList<int> SplitVariables { get; init; } = [];

    /// <summary>What a cube should cost to conquer, in ticks.</summary>
    public long? CubeTicks { get; init; }

    /// <summary>For iCNF, whether only a model inside one of its cubes counts.</summary>
    public bool CubesOnly { get; init; }

    /// <summary>The name of a program that the silos have registered, to conquer the cubes.</summary>
    public string? External { get; init; }

    /// <summary>Whether to simulate the <see cref="Workers"/>, one by default, repeatably and on one thread.</summary>
    public bool Deterministic { get; init; }

    /// <summary>In a deterministic job, the ticks that a message takes.</summary>
    public long? Latency { get; init; }

    /// <summary>In a deterministic job, the makespan past which it ends as unknown.</summary>
    public long? MaxTicks { get; init; }

    /// <summary>In a deterministic job, seeds simulated faults.</summary>
    public int? FaultSeed { get; init; }

    /// <summary>Seeds every random choice.</summary>
    public int Seed { get; init; }

    /// <summary>DIMACS literals that the model must make true.</summary>
    public IReadOnlyList<int> Assumptions { get; init; } = [];

    /// <summary>Whether to keep the proof of an unsatisfiable answer.</summary>
    public bool Proof { get; init; }

    /// <summary><c>lrat</c> by default; or <c>drat</c>, <c>binary-lrat</c> or <c>binary-drat</c>.</summary>
    public string? ProofFormat { get; init; }

    /// <summary>Whether to check the proof before the answer is reported. Models are always checked.</summary>
    public bool Verify { get; init; }

    /// <summary>Accepts, with a warning, fewer clauses than the header declares.</summary>
    public bool Relaxed { get; init; }

    /// <summary>Makes the reader's warnings errors.</summary>
    public bool Strict { get; init; }

    /// <summary>The largest variable number to accept, if below the server's limit.</summary>
    public int? MaxVariables { get; init; }

    /// <summary>The most bytes to accept after decompression, if below the server's limit.</summary>
    public long? MaxBytes { get; init; }

    /// <summary>What is asked of the formula: <c>solve</c>, the default, <c>count</c> or <c>list</c>.</summary>
    public string? Kind { get; init; }

    /// <summary>In a count or a listing, the DIMACS variables that tell models apart, or null for all.</summary>
    public IReadOnlyList<int>? Projection { get; init; }

    /// <summary>In a listing, the most models to list, or null for all.</summary>
    public long? Limit { get; init; }

    /// <summary>Whether the cluster may give a stored answer for the same content and options.</summary>
    public bool Reuse { get; init; }

    /// <summary>Whether to keep a row for each cube that a worker is done with.</summary>
    public bool CubeLog { get; init; }

    /// <summary>The most that the job may store before it pauses, in units of 2^20 bytes.</summary>
    public int? DiskQuotaMegabytes { get; init; }

    /// <summary>Options as a query string has them, so that the command line and the server need no property.</summary>
    internal IReadOnlyList<KeyValuePair<string, string>> Named { get; init; } = [];

    /// <summary>The query parameters: those that are named, and over them the properties that are set.</summary>
    internal Dictionary<string, string> ToQuery()
    {
        var query = new Dictionary<string, string>(Named);
        Add("priority", Priority == 0 ? null : Priority);
        Add("timeout", Timeout?.TotalSeconds);
        Add("memory", MemoryMegabytes);
        Add("workers", Workers);
        Add("strategy", Strategy);
        Add("engine", Engine);
        Add("purl", PurlLevel);
        Add("preprocess", Preprocess ? null : "false");
        Add("without", string.Join(',', Without));
        Add("split", Split);
        Add("split_variables", Joined(SplitVariables));
        Add("cube_ticks", CubeTicks);
        Add("cubes_only", CubesOnly ? "true" : null);
        Add("external", External);
        Add("deterministic", Deterministic ? "true" : null);
        Add("latency", Latency);
        Add("max_ticks", MaxTicks);
        Add("faults", FaultSeed);
        Add("seed", Seed == 0 ? null : Seed);
        Add("assume", Joined(Assumptions));
        Add("proof", Proof ? "true" : null);
        Add("proof_format", ProofFormat);
        Add("verify", Verify ? "true" : null);
        Add("relaxed", Relaxed ? "true" : null);
        Add("strict", Strict ? "true" : null);
        Add("max_variables", MaxVariables);
        Add("max_bytes", MaxBytes);
        Add("kind", Kind);

        // An empty value counts as none, so a projection on no variable is its closing 0 alone.
        Add("project", Projection is null ? null : Joined([.. Projection, 0]));
        Add("limit", Limit);
        Add("reuse", Reuse ? "true" : null);
        Add("cube_log", CubeLog ? "true" : null);
        Add("disk_quota", DiskQuotaMegabytes);
        return query;

        void Add(string name, object? value)
        {
            if (Convert.ToString(value, CultureInfo.InvariantCulture) is { Length: > 0 } text)
                query[name] = text;
        }
    }

    private static string Joined(IReadOnlyList<int> literals) =>
        string.Join(',', literals.Select(literal => literal.ToString(CultureInfo.InvariantCulture)));
}
