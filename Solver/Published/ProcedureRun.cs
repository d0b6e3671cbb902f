using System.Runtime.CompilerServices;
using SatCluster.Solver.Engines;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;
using SatCluster.Solver.Proofs;

namespace SatCluster.Solver.Published;

/// <summary>What one run of a procedure spends and records: memory, ticks, rule counts, proof and trace.</summary>
internal sealed class ProcedureRun : IDisposable
{
    private readonly long[] _counts = new long[(int)Rule.Removal + 1];

    /// <param name="assumptions">No two may share a variable.</param>
    /// <param name="memoryLimit">The most bytes that the procedure may hold.</param>
    /// <param name="log">Where to prove a refutation, if anywhere.</param>
    /// <param name="cancellation">Noticed wherever ticks are spent.</param>
    public ProcedureRun(Literal[] assumptions, long memoryLimit, IProofLog? log, CancellationToken cancellation)
    {
        Assumptions = assumptions;
        Heap = new NativeHeap(new MemoryBudget(memoryLimit));
        Meter = new TickMeter(cancellation);
        Derivations = new Derivations(assumptions, log, Heap);
    }

    public Literal[] Assumptions { get; }

    public NativeHeap Heap { get; }

    public TickMeter Meter { get; }

    public Derivations Derivations { get; }

    public TraceWriter? Trace { get; init; }

    /// <summary>Translates to the user's numbers, for messages.</summary>
    public VariableNames Names { get; init; } = VariableNames.Identity(int.MaxValue);

    /// <summary>The limit for a procedure whose memory can grow exponentially, if the user has set none.</summary>
    public static long DefaultMemoryLimit(ClauseSet clauses) => (1L << 30) + (128L * clauses.LiteralCount);

    public void Fire(Rule rule, int times = 1) => _counts[(int)rule] += times;

    public long CountOf(Rule rule) => _counts[(int)rule];

    /// <summary>Counts managed memory, which is held to the end of the run, against the limit.</summary>
    public void Charge(long bytes) => Heap.Budget.Take(bytes);

    public T[] NewArray<T>(int length)
        where T : unmanaged
    {
        Charge((long)length * Unsafe.SizeOf<T>());
        return HugePages.NewArray<T>(length, Meter.Cancellation);
    }

    public PartialAssignment NewAssignment(int variableCount)
    {
        Charge(6L * variableCount);
        return new PartialAssignment(variableCount);
    }

    public Occurrences NewOccurrences(ClauseSet clauses)
    {
        Charge(8L * (clauses.VariableCount + (long)clauses.LiteralCount));
        return new Occurrences(clauses, Meter);
    }

    public void Dispose() => Heap.Dispose();
}
