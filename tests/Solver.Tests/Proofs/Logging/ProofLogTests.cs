using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Proofs;
using SatCluster.Solver.Proofs.Assembling;
using SatCluster.Solver.Proofs.Logging;
using SatCluster.Solver.Proofs.Pieces;
using static SatCluster.Solver.Tests.Proofs.TestProofs;

namespace SatCluster.Solver.Tests.Proofs.Logging;

public sealed class ProofLogTests : IDisposable
{
    private static readonly long[] ManyHints = [.. Enumerable.Repeat(1L, 1000)];

    private readonly TemporaryFolder _folder = new();
    private readonly ProofWorkspace _workspace;

    public ProofLogTests() => _workspace = new ProofWorkspace(_folder.Path);

    public void Dispose()
    {
        _workspace.Dispose();
        _folder.Dispose();
    }

    [Fact]
    public void Steps_of_concurrent_logs_come_back_as_they_were_added()
    {
        const int Inputs = 1_000_000;
        ProofLog[] logs = [_workspace.OpenLog(), _workspace.OpenLog(), _workspace.OpenLog()];
        var steps = logs.AsParallel().SelectMany((log, seed) => AddRandomSteps(log, new Random(seed), Inputs)).ToList();

        Assert.InRange(_workspace.LogBytes, 4 << 20, 40 << 20);
        Assert.Empty(_folder.Names);
        using var proof = new LoggedProof(_workspace, Inputs);
        Assert.Equal(steps.Count, proof.LatestFirst().Distinct().Count());
        foreach ((long id, Literal[] clause, long[] hints) in steps.OrderBy(step => step.Id))
        {
            int slot = proof.Slots.SlotOf(id);
            int[] slots = [.. hints.Select(hint => Math.Sign(hint) * proof.Slots.SlotOf(Math.Abs(hint)))];
            Assert.Equal([.. clause.Select(literal => literal.Code)], proof.LiteralCodesOf(slot).ToArray());
            Assert.True(proof.HintsOf(slot).SequenceEqual(slots));
        }
    }

    [Fact]
    public void Packed_numbers_of_every_length_round_trip()
    {
        byte[] bytes = new byte[PackedNumber.MaxBytes];
        foreach (long value in Enumerable.Range(0, 61).SelectMany(bits => new[] { 1L << bits, (2L << bits) - 1, 0 }))
        {
            int end = PackedNumber.Write(bytes, 0, value);
            bytes.AsSpan(end).Fill(0xFF);
            int position = 0;
            Assert.Equal((value, end), (PackedNumber.Read(bytes, ref position), position));
        }
    }

    [Fact]
    public void Adding_a_step_does_not_allocate()
    {
        using ProofLog log = _workspace.OpenLog();
        Literal[] clause = Clause(1, -2);
        log.Add(clause, ManyHints);
        long before = GC.GetAllocatedBytesForCurrentThread();
        for (int step = 0; step < 1000; step++)
            log.Add(clause, ManyHints.AsSpan(0, 100));
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    [Fact]
    public void A_small_job_does_not_touch_the_disk()
    {
        _folder.Dispose();
        Formula formula = Read("p cnf 1 2\n1 0\n-1 0\n");
        ProvenClause empty;
        using (ProofLog log = _workspace.OpenLog())
            empty = new ProvenClause([], log.Add([], [1, 2]));
        AssertProvenInAllFormats(_workspace, formula, empty);
    }

    [Fact]
    public void A_log_that_cannot_be_written_fails_clearly_and_gives_no_proof()
    {
        _folder.Dispose();
        ProofLog log = _workspace.OpenLog();
        long first = log.Add([], [1, 2]);
        var failure = Assert.Throws<ProofException>(() =>
        {
            for (int step = 0; step < 1000; step++)
                log.Add([], ManyHints);
        });
        log.Dispose();

        Assert.Equal($"Cannot write the proof log in {_folder.Path}: the directory does not exist.", failure.Message);
        Assert.Throws<ProofException>(() => AssembleText(_workspace, Read("1 0 -1 0"), new ProvenClause([], first)));
        Assert.Throws<ProofException>(() => new ProofWorkspace(_folder.Path));
    }

    [Fact]
    public void An_open_log_cannot_be_assembled()
    {
        using ProofLog log = _workspace.OpenLog();
        var empty = new ProvenClause([], log.Add([], [1, 2]));
        Assert.Throws<InvalidOperationException>(() => AssembleText(_workspace, Read("1 0 -1 0"), empty));
    }

    [Fact]
    public void Any_damage_to_a_piece_is_noticed()
    {
        byte[] piece = new byte[PieceHeader.Size + 13];
        new Random(1).NextBytes(piece);
        var header = new PieceHeader(piece.Length, 2, ClauseId.Of(ClauseId.MaxLog, 1L << 33), 1L << 40);
        header.Write(piece);
        Assert.Equal(header, PieceHeader.Read(piece));
        for (int index = 0; index < piece.Length; index++)
        {
            Assert.Throws<ProofException>(() => PieceHeader.Read(piece.AsSpan(0, index)));
            piece[index] ^= 4;
            Assert.Throws<ProofException>(() => PieceHeader.Read(piece));
            piece[index] ^= 4;
        }
    }

    private static List<(long Id, Literal[] Clause, long[] Hints)> AddRandomSteps(
        ProofLog log, Random random, int inputs)
    {
        var steps = new List<(long Id, Literal[] Clause, long[] Hints)>();
        for (int step = 0; step < 3000; step++)
        {
            // One step is larger than a piece.
            int length = step == 1500 ? 200_000 : random.Next(300);
            long[] hints = [.. Enumerable.Range(0, length).Select(_ => Hint() * (random.Next(20) == 0 ? -1 : 1))];
            Literal[] clause =
                [.. Enumerable.Range(0, random.Next(9)).Select(_ => new Literal(random.Next() >> random.Next(31)))];
            log.Observe(log.Clock + random.Next(5));
            steps.Add((log.Add(clause, hints), clause, hints));
        }

        log.Dispose();
        return steps;

        long Hint() =>
            steps.Count > 0 && random.Next(2) == 0 ? steps[random.Next(steps.Count)].Id : random.Next(inputs) + 1;
    }
}
