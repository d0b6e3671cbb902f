using System.IO.Compression;
using System.Text;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Proofs;
using SatCluster.Solver.Proofs.Checking;
using SatCluster.Solver.Proofs.Checking.Shared;
using SatCluster.Support;
using static SatCluster.Solver.Tests.Proofs.TestProofs;

namespace SatCluster.Solver.Tests.Proofs.Checking;

public sealed class ProofCheckerTests
{
    private const string Lrat = "6 1 0 1 2 0\n6 d 1 2 0\n7 0 6 3 4 0\n";
    private const string Drat = "1 0\nd 2 1 0\n0\n";

    private static readonly Formula Square = Read("p cnf 4 5\n1 2 0\n1 -2 0\n-1 2 0\n-1 -2 0\n3 4 0\n");
    private static readonly Formula Satisfiable = Read("p cnf 2 1\n1 2 0\n");

    [Theory]
    [InlineData(Lrat, ProofFormat.Lrat)]
    [InlineData("5 d 5 0\n" + Lrat, ProofFormat.Lrat)]
    [InlineData("\uFEFFc é 0 0\r\n\r\n  6\t1 0  1 2 0\r\nc d\r7 0 6 3\n4 0", ProofFormat.Lrat)]
    [InlineData("9223372036854775807 1 0 1 2 0\n6 0 9223372036854775807 3 4 0\n", ProofFormat.Lrat)]
    [InlineData("6 2147483647 0 0\n7 1 -2147483647 1 0 1 2 0\n8 0 6 7 3 4 0\n", ProofFormat.Lrat)]
    [InlineData("6 -1 0 -1 3 -2 4 0\n7 0 6 1 2 0\n", ProofFormat.Lrat)]
    [InlineData(Drat, ProofFormat.Drat)]
    [InlineData("1 0\n", ProofFormat.Drat)]
    [InlineData("1 0\nd 1 2 0\n", ProofFormat.Drat)]
    [InlineData("a\u0002\0", ProofFormat.BinaryDrat)]
    [InlineData("d 4 3 0\nc é\nd 1 4 0\n" + Drat, ProofFormat.Drat)]
    [InlineData("\uFEFFc 1 0 2 0\r\n  1\r\n 1 0\r\n0", ProofFormat.Drat)]
    [InlineData("2147483647 0\n1 -2147483647 0\n0\n", ProofFormat.Drat)]
    public void A_good_proof_holds_and_gives_its_core(string proof, ProofFormat format)
    {
        ProofVerdict verdict = Check(Square, proof);
        AssertHolds(verdict);
        Assert.Equal(format, verdict.Format);
        Assert.Equal([0, 1, 2, 3], verdict.Core);
    }

    [Theory]
    [InlineData("", "the proof ends without deriving the empty clause")]
    [InlineData("3 4 1 0\n", "the proof ends without deriving the empty clause")]
    [InlineData("6 1 0 1 2 0\n", "the proof ends without deriving the empty clause")]
    [InlineData("0\n", "line 1: the empty clause does not follow by unit propagation")]
    [InlineData("6 0 0\n", "line 1: clause 6 is empty, but its hints reach no conflict")]
    [InlineData("6 1 0 1 9 0\n", "line 1: clause 6 cites clause 9, which does not exist")]
    [InlineData("6 1 0 6 0\n", "line 1: clause 6 cites clause 6, which does not exist")]
    [InlineData("c\r\n5 d 2 0\r\n6 1 0 1 2 0\n", "line 3: clause 6 cites clause 2, which was deleted")]
    [InlineData("6 1 0 5 0\n", "line 1: clause 6 cites clause 5, which is neither unit nor false at that point")]
    [InlineData("5 1 0 1 2 0\n", "line 1: clause 5 reuses an id")]
    [InlineData("6 1 0 1 2 0\n6 d 6 0\n6 1 0 1 2 0\n", "line 3: clause 6 reuses an id")]
    [InlineData("6 -1 0 -1 3 0\n", "as a RAT step it misses the candidate 2")]
    [InlineData("6 -1 0 -1 3 -1 3 0\n", "as a RAT step it misses the candidate 2")]
    [InlineData("6 -1 0 -1 3 -5 0\n", "lists the RAT candidate 5, which does not hold the negated pivot")]
    [InlineData("6 -3 0 -5 0\n", "reach no conflict for the RAT candidate 5")]
    [InlineData("6 1 0 1 2 0\n7 0 6 3 4", "line 2: the proof ends in the middle of a step")]
    [InlineData("6 1 0 1 2 0\n-7 0 6 3 4 0", "line 2: a step must start with a positive id")]
    [InlineData("d 1 2 0\nd 1 -2 0\n1 0\n0\n", "line 3: the clause follows neither by unit propagation nor by RAT")]
    [InlineData("d 1 2 0\nd 1 -2 0\n1 0\n", "line 3: the clause follows neither by unit propagation nor by RAT")]
    [InlineData("2147483648 0\n", "line 1: the literal 2147483648 is out of range")]
    [InlineData("1 0\n9223372036854775808 0\n", "line 2: '9223372036854775808' is too large")]
    [InlineData("1 2x\u001B 0\n", @"line 1: '2x\u001B' is not a number")]
    [InlineData("a\u0002\0a", "step 2: the proof ends in the middle of a step")]
    public void A_bad_proof_is_rejected_with_the_reason(string proof, string reason)
    {
        ProofVerdict verdict = Check(Square, proof);
        Assert.False(verdict.Holds);
        Assert.Contains(reason, verdict.Reason, StringComparison.Ordinal);
        Assert.Null(verdict.Foreign);
    }

    [Theory]
    [InlineData("o 1 1 2 0\no 2 1 -2 0\na 6 1 0 l 2 1 0\n", "FRAT")]
    [InlineData("c no originals\r\na 6 1 0\r\n", "FRAT")]
    [InlineData("o\u0001\u0002\u0004\0", "binary FRAT")]
    [InlineData("pseudo-Boolean proof version 2.0\nf 5\nrup 1 x1 >= 1 ;\n", "VeriPB")]
    [InlineData("i 1 2 0\nl 1 0\n", "IDRUP")]
    [InlineData("-1 -1 2 0\n0\n", "PR or SR")]
    [InlineData("c a log\ns UNSATISFIABLE\n", "solver's output")]
    [InlineData("p cnf 1 1\n1 0\n", "a formula")]
    [InlineData("<!DOCTYPE html>", "HTML")]
    public void A_file_that_cannot_be_read_is_named(string proof, string name)
    {
        ProofVerdict verdict = Check(Read("p cnf 2 2\n1 2 0\n1 -2 0\n"), proof);
        Assert.False(verdict.Holds);
        Assert.Contains(name, verdict.Foreign, StringComparison.Ordinal);
    }

    [Fact]
    public void A_formula_that_propagation_refutes_needs_no_step() =>
        Assert.Equal([0, 2, 3], Check(Read("p cnf 3 4\n1 0\n2 3 0\n-1 2 0\n-2 0\n"), "").Core);

    [Theory]
    [InlineData("2 1 2 0 1 0\n", new[] { -1, -2, 7 }, true)]
    [InlineData("2 1 0\n", new[] { -1, -2 }, true)]
    [InlineData("2 -9 9 0 0\n", new[] { 9, -9 }, true)]
    [InlineData("2 1 2 0 1 0\n", new[] { -1 }, false)]
    [InlineData("2 1 0 0\n", new[] { -1 }, false)]
    [InlineData("1 0\n", new[] { -1 }, false)]
    [InlineData("2 1 5 0 0\n3 1 -5 0 0\n4 1 0 2 3 0\n", new[] { -1 }, false)]
    [InlineData("1 5 0\n1 -5 0\n1 0\n", new[] { -1 }, false)]
    [InlineData("9 0\n", new[] { -9 }, false)]
    public void Under_assumptions_the_conclusion_negates_some_and_RAT_cannot_fake_it(
        string proof, int[] assumptions, bool holds) =>
        Assert.Equal(holds, Check(Satisfiable, proof, assumptions).Holds);

    [Theory]
    [InlineData("6 9 0 0\n7 1 -9 0 1 2 0\n8 0 6 7 3 4 0\n")]
    [InlineData("9 0\n1 -9 0\n0\n")]
    public void RAT_on_an_assumed_variable_is_harmless_if_the_conclusion_does_not_name_it(string proof) =>
        AssertHolds(Check(Square, proof, 9));

    [Fact]
    public void A_formula_with_the_empty_clause_needs_no_step() =>
        Assert.Equal([1], Check(Read("p cnf 1 2\n1 0\n0\n"), "").Core);

    [Fact]
    public void DRAT_ignores_the_deletion_of_a_clause_that_forces_a_literal()
    {
        Assert.False(Check(Read("p cnf 1 1\n1 0\n"), "d 1 0\n-1 0\n0\n").Holds);
        AssertHolds(Check(Read("3 0 -3 1 2 0 1 -2 0 -1 2 0 -1 -2 0"), "d 3 0\n1 0\n0\n"));
    }

    [Fact]
    public void DRAT_does_not_check_a_lemma_that_nothing_needs() => AssertHolds(Check(Square, "-3 0\n" + Drat));

    [Fact]
    public void Binary_LRAT_whose_hints_all_start_like_a_deletion_is_not_taken_for_DRAT()
    {
        Formula formula = Read(string.Concat(Enumerable.Repeat("2 3 0\n", 49)) + "1 0\n-1 0\n");
        byte[] proof = ProofLine.Render([new ProofLine(false, 52, [], [50, 51])], ProofFormat.BinaryLrat);
        Assert.Equal(ProofFormat.BinaryLrat, Check(formula, proof).Format);
        Assert.Equal([49, 50], Check(formula, proof).Core);
    }

    [Fact]
    public void A_proof_cut_off_anywhere_is_rejected()
    {
        foreach (ProofFormat format in Formats)
        {
            bool lrat = IsLrat(format);
            byte[] text = Encoding.ASCII.GetBytes(lrat ? Lrat : "1 2 3 0\nd 3 4 0\n1 0\n");
            byte[] proof = ProofLine.Render(ProofLine.Parse(text, lrat), format);
            int needed = proof.Length - (proof[^1] == '\n' ? 1 : 0);
            for (int length = 0; length <= proof.Length; length++)
                Assert.Equal(length >= needed, Check(Square, proof[..length]).Holds);
        }
    }

    [Fact]
    public void Compressed_and_UTF16_proofs_are_read_and_a_damaged_archive_is_rejected()
    {
        var archive = new MemoryStream();
        using (var gzip = new GZipStream(archive, CompressionLevel.Fastest))
            gzip.Write(Encoding.ASCII.GetBytes(Lrat + new string('\n', 1 << 20)));

        AssertHolds(Check(Square, archive.ToArray()));
        Assert.False(Check(Square, archive.ToArray()[..^3]).Holds);
        AssertHolds(Check(Square, [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(Lrat)]));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(20)]
    [InlineData(1L << 40)]
    public void A_long_proof_holds_however_far_apart_its_ids_are(long gap)
    {
        // Each lemma carries the first literal one link further along a chain of implications.
        const int Links = 20_000;
        var formula = new Formula(RandomClauses.FromDimacs(
            [.. Enumerable.Range(1, Links).Select(link => new[] { -link, link + 1 }), [1], [-Links - 1]]));
        var proof = new List<ProofLine>();
        long previous = Links + 1;
        for (int link = 1; link <= Links; link++)
        {
            long id = Links + 2 + (link * gap);
            proof.Add(new ProofLine(false, id, [link + 1], [previous, link]));
            proof.Add(new ProofLine(true, id, [-link, link + 1], [previous]));
            previous = id;
        }

        proof.Add(new ProofLine(false, previous + 1, [], [previous, Links + 2]));
        foreach (ProofFormat format in Formats)
        {
            ProofVerdict verdict = Check(formula, ProofLine.Render(proof, format));
            Assert.Equal((null, format, Links + 2), (verdict.Reason, verdict.Format, verdict.Core.Length));
        }
    }

    [Theory]
    [InlineData(Lrat)]
    [InlineData(Drat)]
    public void A_check_stops_when_cancelled(string proof) =>
        Assert.Throws<OperationCanceledException>(() => ProofChecker.Check(
            Square, new MemoryStream(Encoding.ASCII.GetBytes(proof)), [], new CancellationToken(canceled: true)));
}
