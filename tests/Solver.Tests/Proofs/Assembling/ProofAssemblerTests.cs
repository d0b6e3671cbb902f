using SatCluster.Solver.Formulas;
using SatCluster.Solver.Proofs;
using SatCluster.Solver.Proofs.Assembling;
using SatCluster.Solver.Proofs.Checking.Shared;
using SatCluster.Solver.Proofs.Logging;
using SatCluster.Solver.Tests.Proofs.Checking;
using SatCluster.Support;
using static SatCluster.Solver.Tests.Proofs.TestProofs;

namespace SatCluster.Solver.Tests.Proofs.Assembling;

public sealed class ProofAssemblerTests : IDisposable
{
    private static readonly Formula Square = Read("p cnf 2 4\n1 2 0\n1 -2 0\n-1 2 0\n-1 -2 0\n");

    private readonly ProofWorkspace _workspace = new(null);

    public void Dispose() => _workspace.Dispose();

    [Fact]
    public void Steps_follow_the_clock_and_are_trimmed_and_deleted_after_their_last_use()
    {
        ProofLog first = _workspace.OpenLog();
        _workspace.OpenLog().Dispose();
        ProofLog third = _workspace.OpenLog();
        third.Add(Clause(2), [1, 3]);
        long copy = third.Add(Clause(2, 1), [1]);
        long unit = third.Add(Clause(1), [copy, 2]);
        first.Observe(third.Clock);
        var empty = new ProvenClause([], first.Add([], [unit, 3, 4]));
        third.Add(Clause(-1), [3, 4]);
        first.Dispose();
        third.Dispose();

        Assert.Equal(
            "5 2 1 0 1 0\n5 d 1 0\n6 1 0 5 2 0\n6 d 2 5 0\n7 0 6 3 4 0\n", AssembleText(_workspace, Square, empty));
        Assert.Equal(
            "2 1 0\nd 1 2 0\n1 0\nd 1 -2 0\nd 2 1 0\n0\n", AssembleText(_workspace, Square, empty, ProofFormat.Drat));
    }

    [Fact]
    public void Logs_of_many_workers_with_private_variables_make_one_tight_proof_in_every_format()
    {
        int ratSteps = 0;
        for (int seed = 0; seed < 120; seed++)
        {
            var random = new Random(seed);
            var formula = new Formula(RandomClauses.Uniform(random, 11, 75));
            int[] assumptions = seed % 3 == 0 ? [random.Next(1, 6), -random.Next(6, 12)] : [];
            using var workspace = new ProofWorkspace(null);
            var last = ToyCluster.Refute(workspace, formula.Clauses, 1 + (seed % 5), random, Clause(assumptions));
            if (last is null)
                continue;

            List<ProofLine> lrat = ProofLine.Parse(Assemble(workspace, formula, last, ProofFormat.Lrat), lrat: true);
            List<ProofLine> drat = ProofLine.Parse(Assemble(workspace, formula, last, ProofFormat.Drat), lrat: false);
            Assert.True(NaiveChecker.AcceptsLrat(ToDimacs(formula), lrat, assumptions));
            Assert.True(NaiveChecker.AcceptsDrat(ToDimacs(formula), drat, assumptions, skipBadLemmas: false));
            AssertTight(lrat, formula.ClauseCount);
            ratSteps += lrat.Count(line => line.Hints.Any(hint => hint < 0));
            foreach (ProofFormat format in Formats)
            {
                byte[] proof = Assemble(workspace, formula, last, format);
                Assert.Equal(ProofLine.Render(IsLrat(format) ? lrat : drat, format), proof);
                ProofVerdict verdict = Check(formula, proof, assumptions);
                AssertHolds(verdict);
                AssertCoreIsUnsatisfiable(formula, verdict, assumptions);
            }
        }

        Assert.InRange(ratSteps, 100, int.MaxValue);
    }

    [Fact]
    public void A_trimmed_RAT_candidate_takes_its_hints_with_it()
    {
        Formula formula = Read("p cnf 9 4\n1 2 0\n1 -2 0\n-1 2 0\n-1 -2 0\n");
        ProvenClause empty;
        using (ProofLog log = _workspace.OpenLog())
        {
            long helper = log.Add(Clause(2), [1, 3]);
            long trimmed = log.Add(Clause(3, 2), []);
            long kept = log.Add(Clause(3, 1), []);
            long unit = log.Add(Clause(-3), [-trimmed, helper, -kept, 1, 2]);
            empty = new ProvenClause([], log.Add([], [unit, kept, 3, 4]));
        }

        Assert.Equal(
            "5 10 1 0 0\n6 -10 0 -5 1 2 0\n6 d 2 1 0\n7 0 6 5 3 4 0\n", AssembleText(_workspace, formula, empty));
        AssertProvenInAllFormats(_workspace, formula, empty);
    }

    [Fact]
    public void A_candidate_that_only_an_earlier_step_needs_stays_listed()
    {
        ProvenClause empty;
        using (ProofLog log = _workspace.OpenLog())
        {
            long early = log.Add(Clause(3, 2), []);
            long copy = log.Add(Clause(3, 2, 1), [early]);
            long helper = log.Add(Clause(2), [1, 3]);
            long unit = log.Add(Clause(-3), [-early, helper, -copy, 1]);
            long one = log.Add(Clause(1), [unit, copy, 2]);
            empty = new ProvenClause([], log.Add([], [one, 3, 4]));
        }

        Assert.Contains("\n8 -3 0 -5 7 -6 1 0\n", AssembleText(_workspace, Square, empty), StringComparison.Ordinal);
        AssertProvenInAllFormats(_workspace, Square, empty);
    }

    [Theory]
    [InlineData("p cnf 2 2\n1 2 0\n0\n", 2, new int[0], "3 0 2 0\n")]
    [InlineData("p cnf 2 1\n1 2 1 0\n", 1, new[] { 1, 2, 1 }, "2 1 2 0 1 0\n")]
    [InlineData("p cnf 2 1\n1 2 0\n", 0, new[] { -1, 1 }, "2 -1 1 0 0\n")]
    public void A_conclusion_that_no_log_holds_still_gets_a_step(string dimacs, long id, int[] clause, string expected)
    {
        var conclusion = new ProvenClause(Clause(clause), id);
        Assert.Equal(expected, AssembleText(_workspace, Read(dimacs), conclusion));
        AssertProvenInAllFormats(_workspace, Read(dimacs), conclusion, [.. clause.Select(literal => -literal)]);
    }

    [Fact]
    public void Sparse_variables_keep_their_numbers_and_DRAT_deletes_no_unit()
    {
        Formula formula = Read("p cnf 200000000 3\n7 7 0\n-7 123456789 0\n-123456789 0\n");
        ProvenClause empty;
        using (ProofLog log = _workspace.OpenLog())
        {
            long unit = log.Add(Clause(1), [1]);
            empty = new ProvenClause([], log.Add([], [log.Add(Clause(2), [unit, 2]), 3]));
        }

        Assert.Equal(
            "7 0\n123456789 0\nd -7 123456789 0\n0\n", AssembleText(_workspace, formula, empty, ProofFormat.Drat));
        AssertProvenInAllFormats(_workspace, formula, empty);
    }

    [Theory]
    [InlineData(0, "no derivation")]
    [InlineData(5, "no log holds")]
    [InlineData(1L << 50, "no log holds")]
    public void A_conclusion_without_a_derivation_is_an_error(long id, string message)
    {
        var failure = Assert.Throws<ProofException>(() => AssembleText(_workspace, Square, new ProvenClause([], id)));
        Assert.Contains(message, failure.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Citing_a_clause_whose_clock_was_not_observed_is_an_error()
    {
        ProvenClause empty;
        using (ProofLog first = _workspace.OpenLog(), second = _workspace.OpenLog())
        {
            second.Observe(100);
            empty = new ProvenClause([], first.Add([], [second.Add(Clause(1), [1, 2]), 3, 4]));
        }

        var failure = Assert.Throws<ProofException>(() => AssembleText(_workspace, Square, empty));
        Assert.Contains("out of order", failure.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Assembly_stops_when_cancelled()
    {
        ProvenClause empty = ToyCluster.Refute(_workspace, Square.Clauses, 1, new Random(1))!;
        Assert.Throws<OperationCanceledException>(() => ProofAssembler.Write(
            _workspace, Square, empty, Stream.Null, ProofFormat.Lrat, new CancellationToken(canceled: true)));
    }

    [Theory]
    [InlineData(ProofFormat.Drat)]
    [InlineData(ProofFormat.BinaryDrat)]
    public void Numbers_of_every_length_are_written_right(ProofFormat format)
    {
        var random = new Random(1);
        int[] numbers =
        [
            int.MaxValue,
            .. Enumerable.Range(1, 9).Select(power => (int)Math.Pow(10, power))
                .SelectMany(ten => new[] { ten, 1 - ten }),
            .. Enumerable.Range(0, 100_000)
                .Select(_ => ((random.Next() >> random.Next(31)) | 1) * (1 - (2 * random.Next(2)))),
        ];
        var stream = new MemoryStream();
        using var output = new ProofOutput(stream, format == ProofFormat.BinaryDrat);
        output.BeginAddition();
        output.WriteNumbers(numbers);
        output.EndLine();
        output.Flush();
        Assert.Equal(ProofLine.Render([new ProofLine(false, 0, numbers, [])], format), stream.ToArray());
    }

    /// <summary>Ids are consecutive, every step is cited, and each deletion follows the clause's last use.</summary>
    private static void AssertTight(List<ProofLine> proof, int inputs)
    {
        ProofLine[] additions = [.. proof.Where(line => !line.IsDeletion)];
        Assert.Equal(additions.Select((_, index) => inputs + index + 1L), additions.Select(line => line.Id));
        var lastUse = new Dictionary<long, long>();
        foreach (ProofLine line in additions)
            Array.ForEach(line.Hints, hint => lastUse[Math.Abs(hint)] = line.Id);

        Assert.All(additions[..^1], line => Assert.Contains(line.Id, lastUse));
        Assert.Equal(
            lastUse.Where(use => use.Value != additions[^1].Id).Select(use => (use.Key, use.Value)).Order(),
            proof.Where(line => line.IsDeletion).SelectMany(line => line.Hints.Select(id => (id, line.Id))).Order());
    }
}
