namespace SatCluster.Solver.Engines;

/// <summary>How one engine searches. Equal options, formula and calls give equal results and ticks.</summary>
internal sealed record EngineOptions
{
    public int Seed { get; init; }

    /// <summary>The worker's place in its job. Worker 0 runs the defaults; the others differ from it.</summary>
    public int WorkerIndex { get; init; }

    public Techniques Techniques { get; init; } = Techniques.All;

    /// <summary>Shortens every interval, so that small test formulas reach every technique.</summary>
    public bool ShortIntervals { get; init; }

    /// <summary>Where it finds what an earlier engine learned, and leaves its own. It stays in this process.</summary>
    public IClauseKeeper? Keeper { get; init; }

    /// <summary>Whether it meets many short searches under cubes, and not one long one.</summary>
    public bool IsForCubes { get; init; }

    /// <summary>Whether its first phase is in stable mode.</summary>
    public bool StartsStable => IsForCubes || WorkerIndex % 2 == 1;

    /// <summary>How many ticks stable mode gets for each of focused mode.</summary>
    public double StableShare => (WorkerIndex % 4) switch { 2 => 4, 3 => 0.25, _ => 1 };

    /// <summary>The value of a variable that has had none yet.</summary>
    public bool InitialPhase => IsForCubes || WorkerIndex % 2 == 0;

    /// <summary>
    /// The options of that worker. Workers differ in seed, mode and phases. What would find the same in each is left to
    /// one in sixteen, who tells the others; so is factoring, as no clause with an added variable can be shared.
    /// </summary>
    public EngineOptions ForWorker(int worker, bool looksRandom = false) => this with
    {
        WorkerIndex = worker,
        Techniques = Techniques
            & ~(worker % 16 == 0 ? Techniques.None : Techniques.Congruence | Techniques.Gauss | Techniques.Factor)
            & ~(worker % 4 < 2 || looksRandom ? Techniques.None : Techniques.Walk),
    };

    /// <summary>
    /// The options of that worker's solver for cubes, whose clauses go too soon to repay vivification.
    /// </summary>
    public EngineOptions ForCubesOf(int worker) => this with
    {
        WorkerIndex = worker,
        IsForCubes = true,
        Techniques = Techniques & ~(Techniques.Vivify | Techniques.Lucky),
    };

    /// <summary>
    /// Where it begins in a list that all workers go through, so that each does another part first. The binary digits
    /// of its number, mirrored, spread the workers evenly however many there are.
    /// </summary>
    public int StartAmong(int items)
    {
        double share = 0, digit = 0.5;
        for (int rest = WorkerIndex; rest > 0; rest >>= 1, digit /= 2)
            share += (rest & 1) * digit;
        return (int)(share * items);
    }

    public bool Uses(Techniques technique) => (Techniques & technique) != 0;
}
