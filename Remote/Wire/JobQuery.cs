using System.Globalization;
using System.Numerics;

namespace SatCluster.Remote.Wire;

/// <summary>One of the options in a query string.</summary>
/// <param name="Name">As in the query.</param>
/// <param name="Type">The type of its value: string, integer, number or boolean.</param>
/// <param name="Description">For the API's description.</param>
/// <param name="Get">Its value, or null if that is the default.</param>
/// <param name="Set">Throws a <see cref="FormatException"/> that says what it takes.</param>
internal sealed record JobParameter(
    string Name,
    string Type,
    string Description,
    Func<JobOptions, object?> Get,
    Func<JobOptions, string, JobOptions> Set);

/// <summary>The one table by which the client writes <see cref="JobOptions"/>, and the server reads them.</summary>
internal static class JobQuery
{
    /// <summary>Timers count milliseconds in 32 bits.</summary>
    public const int MostSeconds = 2_000_000;

    public static IReadOnlyList<JobParameter> Parameters { get; } =
    [
        new("priority", "integer", "Higher runs first; 0 by default",
            job => Unless(0, job.Priority), (job, text) => job with { Priority = Whole<int>(text) }),
        new("timeout", "number", "Wall seconds, without time in the queue",
            job => job.Timeout?.TotalSeconds, (job, text) => job with { Timeout = Seconds(text) }),
        new("memory", "integer", "Memory for the engines on each silo, in units of 2^20 bytes",
            job => job.MemoryMegabytes, (job, text) => job with { MemoryMegabytes = Whole<int>(text) }),
        new("workers", "integer", "The most threads on all silos together",
            job => job.Workers, (job, text) => job with { Workers = Whole<int>(text) }),
        new("strategy", "string", "auto, cubes or portfolio",
            job => job.Strategy, (job, text) => job with { Strategy = text }),
        new("engine", "string", "The procedure that searches, such as cdcl",
            job => job.Engine, (job, text) => job with { Engine = text }),
        new("purl", "integer", "The level of PURL, for the engine solve-rem-lit",
            job => job.PurlLevel, (job, text) => job with { PurlLevel = Whole<int>(text) }),
        new("preprocess", "boolean", "Classify and simplify first; true by default",
            job => Unless(true, job.Preprocess), (job, text) => job with { Preprocess = Truth(text) }),
        new("without", "string", "Techniques to switch off, between commas",
            job => Joined(job.Without), (job, text) => job with { Without = Words(text) }),
        new("split", "string", "The heuristic that splits cubes, built in or registered on the silos",
            job => job.Split, (job, text) => job with { Split = text }),
        new("split_variables", "string", "Literals to split on, in order, between commas or spaces",
            job => Joined(job.SplitVariables), (job, text) => job with { SplitVariables = Literals(text) }),
        new("cube_ticks", "integer", "What a cube should cost to conquer",
            job => job.CubeTicks, (job, text) => job with { CubeTicks = Whole<long>(text) }),
        new("cubes_only", "boolean", "For iCNF, search inside its cubes alone",
            job => Unless(false, job.CubesOnly), (job, text) => job with { CubesOnly = Truth(text) }),
        new("external", "string", "A solver registered on the silos, to conquer the cubes",
            job => job.External, (job, text) => job with { External = text }),
        new("deterministic", "boolean", "Simulate the workers, one by default, repeatably and on one thread",
            job => Unless(false, job.Deterministic), (job, text) => job with { Deterministic = Truth(text) }),
        new("latency", "integer", "In a deterministic job, the ticks that a message takes",
            job => job.Latency, (job, text) => job with { Latency = Whole<long>(text) }),
        new("max_ticks", "integer", "In a deterministic job, the makespan past which it ends as unknown",
            job => job.MaxTicks, (job, text) => job with { MaxTicks = Whole<long>(text) }),
        new("faults", "integer", "In a deterministic job, seeds simulated faults",
            job => job.FaultSeed, (job, text) => job with { FaultSeed = Whole<int>(text) }),
        new("seed", "integer", "Seeds every random choice",
            job => Unless(0, job.Seed), (job, text) => job with { Seed = Whole<int>(text) }),
        new("assume", "string", "Literals that the model must make true, between commas or spaces",
            job => Joined(job.Assumptions), (job, text) => job with { Assumptions = Literals(text) }),
        new("proof", "boolean", "Keep the proof of an unsatisfiable answer",
            job => Unless(false, job.Proof), (job, text) => job with { Proof = Truth(text) }),
        new("proof_format", "string", "lrat, drat, binary-lrat or binary-drat",
            job => job.ProofFormat, (job, text) => job with { ProofFormat = text }),
        new("verify", "boolean", "Check the proof before reporting unsatisfiable",
            job => Unless(false, job.Verify), (job, text) => job with { Verify = Truth(text) }),
        new("relaxed", "boolean", "Accept fewer clauses than the header declares",
            job => Unless(false, job.Relaxed), (job, text) => job with { Relaxed = Truth(text) }),
        new("strict", "boolean", "Make the reader's warnings errors",
            job => Unless(false, job.Strict), (job, text) => job with { Strict = Truth(text) }),
        new("max_variables", "integer", "The largest variable to accept, if below the server's limit",
            job => job.MaxVariables, (job, text) => job with { MaxVariables = Whole<int>(text) }),
        new("max_bytes", "integer", "The most bytes to accept after decompression, if below the server's limit",
            job => job.MaxBytes, (job, text) => job with { MaxBytes = Whole<long>(text) }),
    ];

    public static IEnumerable<(string Name, object? Value)> PairsOf(JobOptions options) =>
        Parameters.Select(parameter => (parameter.Name, parameter.Get(options)));

    /// <summary>A query string, with its question mark, of the values that are not null.</summary>
    public static string Format(params IEnumerable<(string Name, object? Value)> pairs) => "?" + string.Join(
        '&',
        pairs.Where(pair => pair.Value is not null)
            .Select(pair => $"{pair.Name}={Uri.EscapeDataString(TextOf(pair.Value))}"));

    private static string TextOf(object? value) =>
        value is bool truth ? truth ? "true" : "false" : Convert.ToString(value, CultureInfo.InvariantCulture)!;

    private static object? Unless(object usual, object value) => usual.Equals(value) ? null : value;

    private static string? Joined<T>(IReadOnlyList<T> items) =>
        items.Count == 0 ? null : string.Join(',', items.Select(item => TextOf(item)));

    private static string[] Words(string text) => text.Split([',', ' '], StringSplitOptions.RemoveEmptyEntries);

    private static int[] Literals(string text) =>
        Array.ConvertAll(Words(text) is [.. var words, "0"] ? words : Words(text), Whole<int>);

    private static T Whole<T>(string text)
        where T : struct, IBinaryInteger<T> =>
        T.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out T value)
            ? value
            : throw new FormatException($"whole numbers, not '{text}'");

    private static bool Truth(string text) => text.ToUpperInvariant() switch
    {
        "TRUE" or "1" => true,
        "FALSE" or "0" => false,
        _ => throw new FormatException($"true or false, not '{text}'"),
    };

    private static TimeSpan Seconds(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double seconds)
        && seconds is >= 0.001 and <= MostSeconds
            ? TimeSpan.FromSeconds(seconds)
            : throw new FormatException($"seconds from 0.001 to {MostSeconds}, not '{text}'");
}
