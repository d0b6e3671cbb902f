using SatCluster.Solver.Engines.Reconstruction;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;
using SatCluster.Solver.Proofs;

namespace SatCluster.Solver.Engines.Cdcl.Preprocessing;

/// <summary>
/// Preprocesses a large formula on several threads. What relates distant clauses runs first, on one. Then each thread
/// simplifies a part, with a budget of its own, and removes only variables that no other part names. So the parts'
/// reconstruction stacks are independent, and may follow each other in any order.
/// </summary>
internal sealed class TeamPreprocessor(
    IThreadTeam team, EngineOptions options, MemoryBudget memory, IProofLog? log, CancellationToken cancellation)
{
    // A smaller part is simplified before another thread has started.
    private const int LeastClausesInPart = 15_000;
    private const int ShortClausesInPart = 8;
    private const int ShortHugeClauses = 300;
    private const double MostOnBorders = 0.25;

    private const Techniques OnTheWhole = Techniques.Congruence | Techniques.Gauss;

    /// <inheritdoc cref="Preprocessor.Run"/>
    public Simplification Run(ClauseSet formula, Literal[] frozen, IPhaseObserver? phases)
    {
        int least = options.ShortIntervals ? ShortClausesInPart : LeastClausesInPart;
        int parts = Math.Min(team.Size, formula.Count / least);
        if (parts < 2 || formula.VariableCount == 0)
            return Preprocessor.Run(formula, frozen, options, memory, log, cancellation, phases);

        // A formula too large for congruence closure is not even loaded as a whole; Gauss waits for the search.
        bool isHuge = formula.Count > (options.ShortIntervals ? ShortHugeClauses : Preprocessor.MostForCongruence);
        Simplification whole = isHuge
            ? new(formula, new ModelExtension(), Ticks: 0, "preprocess") { VariablesUsed = formula.VariableCount }
            : Preprocessor.Run(formula, frozen, With(OnTheWhole), memory, log, cancellation, phases);
        if (!isHuge && whole.Clauses.LiteralCount <= whole.Clauses.Count)
            return whole;

        phases?.Begin("parts");
        var partition =
            Partition.Of(whole.Clauses, parts, options.ShortIntervals ? 1 : MostOnBorders, cancellation);
        IProofLog? sharedLog = log is null ? null : new LockedLog(log);
        int count = partition.Count;
        var simplified = new Simplification[count];
        team.Run([.. Enumerable.Range(0, count).Select(part => (Func<long>)(() => SimplifyPart(part)))]);
        Simplification joined = Join(whole, simplified);
        if (phases is not null)
            FormulaSize.Tell(joined.Clauses, phases);
        return joined;

        long SimplifyPart(int part)
        {
            ClauseSet clauses = partition.ClausesOf(part, keepIds: log is not null, cancellation);
            Literal[] kept = [.. frozen, .. partition.BorderOf(part)];
            Simplification result =
                Preprocessor.Run(clauses, kept, With(~OnTheWhole), memory, sharedLog, cancellation, parts: count);

            // It has picked its clauses from a table of all, 16 to a cache line.
            simplified[part] = result with { Ticks = result.Ticks + (whole.Clauses.Count / 16) };
            return simplified[part].Ticks;
        }
    }

    private EngineOptions With(Techniques only) => options with { Techniques = options.Techniques & only };

    private Simplification Join(Simplification whole, Simplification[] parts)
    {
        // Cutting and joining are a pass over the clauses each.
        long ticks = whole.Ticks + whole.Clauses.Count + parts.Sum(part => part.Ticks + part.Clauses.Count);
        long propagations = whole.Propagations + parts.Sum(part => part.Propagations);
        if (Array.Find(parts, part => part.Clauses is [[]]) is { } refuted)
            return refuted with { Ticks = ticks, Propagations = propagations };

        ModelExtension extension = whole.Extension;
        var clauses = new ClauseSetBuilder(
            log is not null, parts.Sum(part => part.Clauses.Count), parts.Sum(part => part.Clauses.LiteralCount));
        foreach (Simplification part in parts)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int index = 0; index < part.Clauses.Count; index++)
                clauses.Add(part.Clauses[index], part.Clauses.IdOf(index));
            for (int index = 0; index < part.Extension.Count; index++)
                extension.Add(part.Extension[index], part.Extension.IdOf(index));
        }

        return whole with
        {
            Clauses = clauses.Build(whole.Clauses.VariableCount),
            Ticks = ticks,
            Propagations = propagations,
        };
    }

    /// <summary>Preprocessing neither takes in nor forgets clauses, so steps are all that it asks of a log.</summary>
    private sealed class LockedLog(IProofLog log) : IProofLog
    {
        private readonly Lock _lock = new();

        public long Clock => log.Clock;

        public long Add(ReadOnlySpan<Literal> clause, ReadOnlySpan<long> hints)
        {
            lock (_lock)
                return log.Add(clause, hints);
        }

        public void Observe(long clock)
        {
            lock (_lock)
                log.Observe(clock);
        }
    }
}
