using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Parallelism.Sharing;
using static SatCluster.Solver.Formulas.Clauses.Literal;

namespace SatCluster.Solver.Tests.Parallelism.Sharing;

public sealed class BatchMergerTests
{
    [Fact]
    public void The_shortest_clauses_fill_the_volume_and_keep_their_ids()
    {
        ClauseBatch merged = BatchMerger.Merge(
            [Batch(clock: 7, firstId: 10, [1, 2], [1, 3, 4, 5]), Batch(clock: 9, firstId: 20, [2, 3, 4], [-1, 5])], 8)!;

        Assert.Equal(["1 2", "-1 5", "2 3 4"], TextOf(merged));
        Assert.Equal([10, 21, 20], Enumerable.Range(0, 3).Select(merged.Clauses.IdOf));
        Assert.Equal(9, merged.Clock);
    }

    [Fact]
    public void A_duplicate_takes_no_room_in_whatever_order_its_literals_are()
    {
        ClauseBatch merged = BatchMerger.Merge([Batch(0, 1, [1, -2]), Batch(0, 5, [-2, 1], [1, 2])], 4)!;

        Assert.Equal(["1 -2", "1 2"], TextOf(merged));
    }

    [Fact]
    public void Units_are_free()
    {
        Assert.Equal(["1", "3", "2"], TextOf(BatchMerger.Merge([Batch(0, 1, [1], [2], [4, 5]), Batch(0, 5, [3])], 0)!));
        Assert.Null(BatchMerger.Merge([Batch(0, 1, [4, 5])], 1));
        Assert.Null(BatchMerger.Merge([], 100));
    }

    [Fact]
    public void No_machine_crowds_out_the_others()
    {
        ClauseBatch merged = BatchMerger.Merge([Batch(0, 1, [1, 2], [1, 3]), Batch(0, 5, [4, 5], [4, 6])], 4)!;

        Assert.Equal(["1 2", "4 5"], TextOf(merged));
    }

    [Fact]
    public void The_volume_grows_with_the_workers_and_levels_off()
    {
        Assert.InRange(BatchMerger.Volume(1), 1950, 2000);
        Assert.InRange(BatchMerger.Volume(10), 18_000, 20_000);
        Assert.InRange(BatchMerger.Volume(1000), 99_000, 100_000);
        Assert.Equal(100_000, BatchMerger.Volume(int.MaxValue));
    }

    [Theory]
    [InlineData(1000, 1, 15)]
    [InlineData(100_000, 1, 250)]
    [InlineData(1000, 200, 400)]
    [InlineData(0, 1, 100)]
    public void Rounds_come_quickly_unless_they_are_large_or_slow_or_empty(int literals, int took, int pause) =>
        Assert.Equal(pause, BatchMerger.PauseAfter(literals, TimeSpan.FromMilliseconds(took)).TotalMilliseconds);

    [Fact]
    public void A_ledger_gives_each_unit_once_from_any_place()
    {
        var ledger = new UnitLedger();
        ledger.Add(Batch(clock: 4, firstId: 10, [1], [-2]));
        ledger.Add(Batch(clock: 3, firstId: 20, [-2], [2], [5]));

        ClauseBatch units = ledger.Read(start: 1, limit: 2)!;

        Assert.Equal(["-2", "2"], TextOf(units));
        Assert.Equal((11, 21, 4), (units.Clauses.IdOf(0), units.Clauses.IdOf(1), units.Clock));
        Assert.Null(ledger.Read(start: 4));
    }

    private static ClauseBatch Batch(long clock, long firstId, params int[][] clauses)
    {
        var builder = new ClauseSetBuilder(keepIds: true);
        foreach (int[] clause in clauses)
            builder.Add(Array.ConvertAll(clause, FromNumber), firstId++);
        return new ClauseBatch(Source: 0, clock, builder.Build(variableCount: 9), new byte[clauses.Length]);
    }

    private static string[] TextOf(ClauseBatch batch) =>
        [.. Enumerable.Range(0, batch.Clauses.Count).Select(index => string.Join(' ', batch.Clauses[index].ToArray()))];
}
