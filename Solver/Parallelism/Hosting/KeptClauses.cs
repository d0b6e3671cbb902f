using SatCluster.Solver.Engines;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Packing;
using SatCluster.Solver.Parallelism.Protocol;

namespace SatCluster.Solver.Parallelism.Hosting;

/// <summary>
/// The learned clauses that a job keeps beside its checkpoint. Engines on cubes learn other things than those on the
/// whole formula, and even workers search otherwise than odd ones, so each of the four kinds has its own latest record.
/// </summary>
internal sealed class KeptClauses : IClauseKeeper
{
    private const int Version = 1;
    private const int Kinds = 4;

    private readonly LearnedClauses?[] _records = new LearnedClauses?[Kinds];
    private readonly Lazy<long[]> _given;
    private int _isUnsaved;

    private KeptClauses(ClauseSet formula) => _given = new(() => ShortClausesOf(formula));

    /// <summary>The problem with engines that record what they learn, and start from what was saved, if any.</summary>
    /// <exception cref="InvalidDataException">The bytes are damaged, or of another version.</exception>
    public static SearchProblem Into(SearchProblem problem, byte[]? saved)
    {
        var kept = new KeptClauses(problem.Clauses);
        if (saved is not null)
            PackedRecord.Unpack(saved, "record of learned clauses", Version, ReadAll).CopyTo(kept._records, 0);
        return problem with { Engine = problem.Engine with { Keeper = kept } };

        LearnedClauses?[] ReadAll(BinaryReader reader) =>
            [.. Enumerable.Range(0, Kinds).Select(_ => Read(reader, problem.Clauses.VariableCount))];
    }

    /// <summary>A kind that has no record yet starts from that of the other workers.</summary>
    public LearnedClauses? Find(EngineOptions engine) =>
        Volatile.Read(ref _records[KindOf(engine)]) ?? Volatile.Read(ref _records[KindOf(engine) ^ 1]);

    public void Keep(EngineOptions engine, LearnedClauses learned)
    {
        Volatile.Write(ref _records[KindOf(engine)], learned);
        Volatile.Write(ref _isUnsaved, 1);
    }

    public bool IsGiven(Literal first, Literal second) => _given.Value.AsSpan().BinarySearch(KeyOf(first, second)) >= 0;

    /// <summary>Null if nothing is new since the last call.</summary>
    public byte[]? Save() => Interlocked.Exchange(ref _isUnsaved, 0) == 0
        ? null
        : PackedRecord.Pack(Version, writer => Array.ForEach(_records, record => Write(writer, record)));

    private static int KindOf(EngineOptions engine) => (engine.IsForCubes ? 2 : 0) + (engine.WorkerIndex & 1);

    private static long KeyOf(Literal first, Literal second) =>
        ((long)Math.Min(first.Code, second.Code) << 32) + Math.Max(first.Code, second.Code);

    private static long[] ShortClausesOf(ClauseSet formula)
    {
        List<long> keys = [];
        for (int index = 0; index < formula.Count; index++)
        {
            if (formula[index] is { Length: 1 or 2 } clause)
                keys.Add(KeyOf(clause[0], clause[^1]));
        }

        keys.Sort();
        return [.. keys];
    }

    private static void Write(BinaryWriter writer, LearnedClauses? record)
    {
        writer.WriteNumbers(record?.Clock ?? 0);
        writer.WriteItems<byte>(record?.Glues);
        for (int index = 0; index < record?.Clauses.Count; index++)
        {
            writer.WriteNumbers(record.Clauses.IdOf(index), record.Clauses[index].Length);
            foreach (Literal literal in record.Clauses[index])
                writer.WriteNumbers(literal.Code);
        }
    }

    private static LearnedClauses? Read(BinaryReader reader, int variables)
    {
        (long clock, byte[] glues) = (reader.ReadNumber(), reader.ReadItems<byte>());
        var clauses = new ClauseSetBuilder(keepIds: true, glues.Length);
        while (clauses.Count < glues.Length)
        {
            long id = reader.ReadNumber();
            var clause = new Literal[reader.ReadIndex(variables + 1)];
            foreach (ref Literal literal in clause.AsSpan())
                literal = new Literal(reader.ReadIndex(2 * variables));
            clauses.Add(clause, id);
        }

        return glues is [] ? null : new LearnedClauses(clauses.Build(variables), glues, clock);
    }
}
