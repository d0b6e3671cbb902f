using SatCluster.Solver.Formulas.Clauses;

namespace SatCluster.Solver.Parallelism.Sharing;

/// <summary>What each machine does with the batches that come up a merge tree.</summary>
internal static class BatchMerger
{
    /// <summary>The source of a batch that was merged, or that came from another machine. No worker has it.</summary>
    public const int Elsewhere = -1;

    private const double LiteralsPerWorker = 2000;
    private const double LiteralsAtMost = 100_000;

    // What sixteen workers in one process offer each other.
    private const double LiteralsPerSecond = 400_000;

    private static readonly TimeSpan ShortestPause = TimeSpan.FromMilliseconds(15);
    private static readonly TimeSpan IdlePause = TimeSpan.FromMilliseconds(100);

    /// <summary>
    /// The time until the next round. A clause that comes late has been learned again, so it is short, unless the last
    /// round brought nothing, gave the workers much to import, or kept the machines busy.
    /// </summary>
    public static TimeSpan PauseAfter(int literals, TimeSpan round)
    {
        TimeSpan toImport = literals == 0 ? IdlePause : TimeSpan.FromSeconds(literals / LiteralsPerSecond);
        return new[] { ShortestPause, toImport, 2 * round }.Max();
    }

    /// <summary>The literals that so many workers share in a round. It grows with them, then levels off.</summary>
    public static int Volume(int workers) =>
        (int)Math.Ceiling(LiteralsAtMost * (1 - Math.Exp(-workers * LiteralsPerWorker / LiteralsAtMost)));

    /// <summary>
    /// The shortest distinct clauses that fit the volume, and all units, or null if there is none. Among clauses of one
    /// length the lowest glue goes first, and then the batches take turns.
    /// </summary>
    public static ClauseBatch? Merge(IReadOnlyList<ClauseBatch> batches, int volume)
    {
        var seen = new HashSet<Literal[]>(new SameLiterals());
        var merged = new ClauseSetBuilder(keepIds: true);
        var glues = new List<byte>();
        foreach ((int length, byte glue, int index, int source) in Ranked(batches))
        {
            if (length > 1 && length > volume)
                break;

            ClauseSet clauses = batches[source].Clauses;
            Literal[] sorted = clauses[index].ToArray();
            Array.Sort(sorted);
            if (!seen.Add(sorted))
                continue;

            merged.Add(clauses[index], clauses.IdOf(index));
            glues.Add(glue);
            volume -= length > 1 ? length : 0;
        }

        if (merged.Count == 0)
            return null;

        ClauseSet result = merged.Build(batches.Max(batch => batch.Clauses.VariableCount));
        return new ClauseBatch(Elsewhere, batches.Max(batch => batch.Clock), result, [.. glues]);
    }

    private static List<(int Length, byte Glue, int Index, int Source)> Ranked(IReadOnlyList<ClauseBatch> batches)
    {
        var ranked = new List<(int, byte, int, int)>();
        for (int source = 0; source < batches.Count; source++)
        {
            ClauseBatch batch = batches[source];
            for (int index = 0; index < batch.Clauses.Count; index++)
                ranked.Add((batch.Clauses[index].Length, batch.Glues[index], index, source));
        }

        ranked.Sort();
        return ranked;
    }

    private sealed class SameLiterals : IEqualityComparer<Literal[]>
    {
        public bool Equals(Literal[]? left, Literal[]? right) => left.AsSpan().SequenceEqual(right);

        public int GetHashCode(Literal[] clause)
        {
            var hash = new HashCode();
            foreach (Literal literal in clause)
                hash.Add(literal.Code);
            return hash.ToHashCode();
        }
    }
}
