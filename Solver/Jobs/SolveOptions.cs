using SatCluster.Solver.Cdcl;
using SatCluster.Solver.Preprocessing;
using SatCluster.Solver.Proofs;

namespace SatCluster.Solver.Jobs;

/// <summary>How to solve one formula. The defaults suit most.</summary>
public sealed record SolveOptions
{
    /// <summary>The largest value of <see cref="Workers"/>.</summary>
    internal const int MaxWorkers = 4096;

    /// <summary>The most workers that the job may use. By default, the cores that the process may use.</summary>
    public int Workers { get; init; } = Environment.ProcessorCount;

    /// <summary>The wall time after which the job ends as unknown, or null for no limit.</summary>
    public TimeSpan? Timeout { get; init; }

    /// <summary>The bytes that the job's engines may hold together, or null for no limit.</summary>
    public long? MemoryLimit { get; init; }

    /// <summary>How the workers share the search.</summary>
    public Strategy Strategy { get; init; }

    /// <summary>Whether to look for an easy class and to simplify before the search. True by default.</summary>
    public bool Preprocess { get; init; } = true;

    /// <summary>The procedure that searches.</summary>
    public Engine Engine { get; init; }

    /// <summary>The k of PURL(F, k) in <see cref="Engine.SolveRemLit"/>, from 1, the default, to 256.</summary>
    public int PurlLevel { get; init; } = 1;

    /// <summary>Seeds every random choice. With one worker, equal seeds give equal results and ticks.</summary>
    public int Seed { get; init; }

    /// <summary>DIMACS literals that the model must make true. They may name variables of no clause.</summary>
    public IReadOnlyList<int> Assumptions { get; init; } = [];

    /// <summary>Where to write the proof if the answer is unsatisfiable. No other answer writes there.</summary>
    public string? ProofPath { get; init; }

    /// <summary>The format of the file at <see cref="ProofPath"/>.</summary>
    public ProofFormat ProofFormat { get; init; }

    /// <summary>
    /// Whether to check the proof before an unsatisfiable answer is reported. Models are always checked.
    /// </summary>
    public bool Verify { get; init; }

    internal Techniques Techniques { get; init; } = Techniques.All;

    /// <summary>Shortens every interval of the engines, so that small formulas reach every technique.</summary>
    internal bool Hurried { get; init; }

    /// <summary>
    /// Shrinks the tick budgets of slices and cubes, so that small formulas are split and share clauses.
    /// </summary>
    internal bool ForceSplits { get; init; }

    /// <summary>Where a paper's procedure tells each step. It stays in this process.</summary>
    internal TextWriter? Trace { get; init; }

    /// <summary>Whether the engine is a paper's procedure.</summary>
    internal bool IsClassic => Engine is >= Engine.Dp and <= Engine.SolveRemLit;

    internal bool NeedsProof => Verify || ProofPath is not null;

    /// <exception cref="ArgumentException">An option has a value that means nothing.</exception>
    internal void Validate()
    {
        if (Workers is < 1 or > MaxWorkers)
            throw new ArgumentException($"The number of workers must be from 1 to {MaxWorkers}, not {Workers}.");
        if (Timeout is { Ticks: < 0 })
            throw new ArgumentException("The timeout must not be negative.");
        if (MemoryLimit <= 0)
            throw new ArgumentException("The memory limit must be positive.");
        if (Strategy is < Strategy.Auto or > Strategy.Portfolio)
            throw new ArgumentException($"{Strategy} is not a strategy.");
        if (Engine is < Engine.Auto or > Engine.SolveRemLit)
            throw new ArgumentException($"{Engine} is not an engine.");
        if (PurlLevel is < 1 or > ExactPurl.MaxLevel)
            throw new ArgumentException($"The PURL level must be from 1 to {ExactPurl.MaxLevel}, not {PurlLevel}.");
        if (PurlLevel != 1 && Engine != Engine.SolveRemLit)
            throw new ArgumentException("Only the engine solve-rem-lit takes a PURL level.");
        if (NeedsProof && Engine == Engine.Clausewise)
            throw new ArgumentException("The engine clausewise gives no proof.");
        if (ProofFormat is < ProofFormat.Lrat or > ProofFormat.BinaryDrat)
            throw new ArgumentException($"{ProofFormat} is not a proof format.");
        if (ProofPath is "")
            throw new ArgumentException("The proof's path is empty.");

        ArgumentNullException.ThrowIfNull(Assumptions);
        for (int index = 0; index < Assumptions.Count; index++)
        {
            if (Assumptions[index] is 0 or int.MinValue)
                throw new ArgumentException($"The assumption {Assumptions[index]} is not a literal.");
        }
    }
}
