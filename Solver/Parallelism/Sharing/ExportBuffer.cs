using System.Runtime.InteropServices;
using SatCluster.Solver.Formulas.Clauses;

namespace SatCluster.Solver.Parallelism.Sharing;

/// <summary>
/// A worker's clauses of the current round, in a bucket for each length. The buckets are bounded and reused, so
/// adding a clause allocates nothing once they have grown.
/// </summary>
/// <param name="quota">The literals that a round may share. Units are free.</param>
internal sealed class ExportBuffer(int quota)
{
    public const int MaxLength = 32;

    private readonly Bucket?[] _byLength = new Bucket?[MaxLength + 1];

    public void Add(ReadOnlySpan<Literal> clause, int glue, long id)
    {
        Bucket bucket = _byLength[clause.Length] ??= new Bucket();
        if (clause.Length > 1 && bucket.Literals.Count + clause.Length > quota)
            return;

        bucket.Literals.AddRange(clause);
        bucket.Ids.Add(id);
        bucket.Glues.Add((byte)Math.Clamp(glue, 0, byte.MaxValue));
    }

    /// <summary>Takes all the units, or returns null if there is none.</summary>
    public ClauseBatch? TakeUnits(int source, long clock, Admission admit) =>
        Take(1, 1, int.MaxValue, source, clock, admit);

    /// <summary>Takes the shortest other clauses that fit the quota, and forgets the rest.</summary>
    public ClauseBatch? TakeClauses(int source, long clock, Admission admit) =>
        Take(2, MaxLength, quota, source, clock, admit);

    private ClauseBatch? Take(int shortest, int longest, int room, int source, long clock, Admission admit)
    {
        ClauseSetBuilder? clauses = null;
        List<byte>? glues = null;
        int variableCount = 0;
        for (int length = shortest; length <= longest; length++)
        {
            if (_byLength[length] is not { } bucket)
                continue;

            for (int index = 0; index < bucket.Ids.Count && length <= room; index++)
            {
                ReadOnlySpan<Literal> clause = CollectionsMarshal.AsSpan(bucket.Literals).Slice(index * length, length);
                if (!admit(clause))
                    continue;

                (clauses ??= new ClauseSetBuilder(keepIds: true)).Add(clause, bucket.Ids[index]);
                (glues ??= []).Add(bucket.Glues[index]);
                room -= length;
                foreach (Literal literal in clause)
                    variableCount = Math.Max(variableCount, literal.Variable.Index + 1);
            }

            bucket.Clear();
        }

        return clauses is null ? null : new ClauseBatch(source, clock, clauses.Build(variableCount), [.. glues!]);
    }

    /// <summary>Whether a clause is worth its place in a batch.</summary>
    public delegate bool Admission(ReadOnlySpan<Literal> clause);

    private sealed class Bucket
    {
        public List<Literal> Literals { get; } = [];

        public List<long> Ids { get; } = [];

        public List<byte> Glues { get; } = [];

        public void Clear()
        {
            Literals.Clear();
            Ids.Clear();
            Glues.Clear();
        }
    }
}
