using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Parallelism.Sharing;
using SatCluster.Support;
using static SatCluster.Solver.Formulas.Clauses.Literal;
using static SatCluster.Support.RandomClauses;

namespace SatCluster.Solver.Tests.Parallelism.Sharing;

public sealed class WorkerExchangeTests
{
    private readonly ClauseHub _hub = new(workers: 3);

    [Fact]
    public void Others_get_a_rounds_clauses_shortest_first_with_their_ids_and_clock()
    {
        var senderLog = new CheckingProofLog(FromDimacs());
        var readerLog = new CheckingProofLog(FromDimacs());
        var sender = ExchangeOf(0, senderLog);
        sender.Export(Clause(1, 2, 3), glue: 3, id: 30);
        sender.Export(Clause(4, 5), glue: 2, id: 20);
        sender.Export(Clause(-6), glue: 0, id: 10);
        senderLog.Observe(77);

        EndRound(sender);

        Assert.Equal([("-6", 0, 10), ("4 5", 2, 20), ("1 2 3", 3, 30)], Drain(ExchangeOf(1, readerLog)));
        Assert.Equal(77, readerLog.Clock);
        Assert.False(sender.HasImports);
    }

    [Fact]
    public void A_clause_that_two_workers_derive_is_shared_once()
    {
        foreach (int worker in (int[])[0, 1])
        {
            var sender = ExchangeOf(worker);
            sender.Export(Clause(9), glue: 0, id: worker);
            sender.Export(worker == 0 ? Clause(1, -2) : Clause(-2, 1), glue: 2, id: worker);
            EndRound(sender);
        }

        Assert.Equal([("9", 0, 0), ("1 -2", 2, 0)], Drain(ExchangeOf(2)));
    }

    [Fact]
    public void The_quota_goes_to_the_shortest_clauses_and_units_are_free()
    {
        var sender = ExchangeOf(0);
        for (int variable = 10; variable < 1010; variable++)
        {
            sender.Export(Clause(1, 2, variable), glue: 2, id: 3);
            sender.Export(Clause(1, variable), glue: 2, id: 2);
            sender.Export(Clause(variable), glue: 0, id: 1);
        }

        EndRound(sender);

        Dictionary<long, int> counts = Drain(ExchangeOf(1)).CountBy(c => c.Id).ToDictionary();
        int quota = SharingPolicy.Cubes.QuotaAmong(_hub.Workers);
        Assert.Equal(new Dictionary<long, int> { [1] = 1000, [2] = quota / 2 }, counts);
    }

    [Fact]
    public void A_worker_that_joins_late_gets_every_unit_but_only_recent_clauses()
    {
        const int Rounds = 4000;
        var sender = ExchangeOf(0);
        for (int round = 1; round <= Rounds; round++)
        {
            sender.Export(Clause(round), glue: 0, id: 0);
            sender.Export(Clause(-round, 2 * Rounds), glue: 2, id: round);
            EndRound(sender);
        }

        long[] ids = [.. Drain(ExchangeOf(1)).Select(clause => clause.Id)];

        Assert.Equal(Rounds, ids.Count(id => id == 0));
        Assert.InRange(ids.Length - Rounds, 1, Rounds / 2);
        Assert.Equal(Rounds, ids[^1]);
    }

    [Fact]
    public void Exporting_allocates_nothing_once_the_buffer_has_grown()
    {
        var sender = ExchangeOf(0);
        Literal[] literals = Clause([.. Enumerable.Range(1, 40)]);
        ExportMany();
        EndRound(sender);

        long before = GC.GetAllocatedBytesForCurrentThread();
        ExportMany();

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());

        void ExportMany()
        {
            for (int count = 0; count < 10_000; count++)
                sender.Export(literals.AsSpan(0, 1 + (count % literals.Length)), glue: 2, id: count);
        }
    }

    private static Literal[] Clause(params int[] literals) => [.. literals.Select(FromNumber)];

    private static void EndRound(WorkerExchange exchange) => exchange.Advance(ticks: 0, roundTicks: 0);

    private static List<(string Clause, int Glue, long Id)> Drain(WorkerExchange exchange)
    {
        var clauses = new List<(string, int, long)>();
        while (exchange.TryImport(out ReadOnlySpan<Literal> clause, out int glue, out long id))
            clauses.Add((string.Join(' ', clause.ToArray()), glue, id));
        return clauses;
    }

    private WorkerExchange ExchangeOf(int worker, CheckingProofLog? log = null) =>
        new(worker, _hub, SharingPolicy.Cubes, log);
}
