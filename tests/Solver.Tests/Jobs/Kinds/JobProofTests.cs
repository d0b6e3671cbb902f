using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Jobs.Kinds;
using SatCluster.Solver.Proofs;
using SatCluster.Solver.Proofs.Checking;
using SatCluster.Solver.Proofs.Checking.Shared;
using SatCluster.Support;

namespace SatCluster.Solver.Tests.Jobs.Kinds;

public sealed class JobProofTests : IDisposable
{
    private static readonly Formula Pigeons = new(RandomClauses.Pigeonhole(6));

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory();

    private string ProofPath => Path.Combine(_folder.FullName, "proof");

    public void Dispose() => _folder.Delete(recursive: true);

    [Theory]
    [InlineData(ProofFormat.Lrat, Strategy.Cubes, false)]
    [InlineData(ProofFormat.Drat, Strategy.Cubes, true)]
    [InlineData(ProofFormat.BinaryLrat, Strategy.Auto, true)]
    [InlineData(ProofFormat.BinaryDrat, Strategy.Portfolio, false)]
    public void The_file_holds_a_proof_of_the_formula_as_read(ProofFormat format, Strategy strategy, bool verify)
    {
        var options = new SolveOptions { Workers = 4, Strategy = strategy, ForceSplits = true, Verify = verify };

        AssertProven(Pigeons, options with { ProofFormat = format });
    }

    [Theory]
    [InlineData(2)]
    [InlineData(-5)]
    [InlineData(123_456)]
    public void Opposite_assumptions_fail_together_with_a_proof(int literal)
    {
        Formula formula = new FormulaBuilder(variableCount: 9).AddClause(1, 2).Build();

        SolveResult result = AssertProven(formula, new() { Assumptions = [1, literal, -literal], Verify = true });

        Assert.Equal([literal, -literal], result.FailedAssumptions);
    }

    [Fact]
    public void Neither_a_model_nor_a_timeout_leaves_a_file()
    {
        var options = new SolveOptions { ProofPath = ProofPath, Verify = true };
        var endless = new Formula(StructuredClauses.KSat(new Random(1), 1000, 5000));
        var brief = TimeSpan.FromSeconds(0.1);

        Assert.Equal(Verdict.Satisfiable, SatSolver.Solve(new FormulaBuilder().AddClause(1).Build(), options).Verdict);
        Assert.Equal(Verdict.Unknown, SatSolver.Solve(endless, options with { Timeout = brief }).Verdict);
        Assert.Empty(_folder.EnumerateFileSystemInfos());
    }

    [Fact]
    public void A_path_that_cannot_be_written_is_an_error_and_not_an_answer()
    {
        var options = new SolveOptions { ProofPath = Path.Combine(ProofPath, "missing") };

        Assert.Throws<ProofException>(() => SatSolver.Solve(Pigeons, options));
    }

    [Fact]
    public void A_proof_that_fails_its_check_is_an_error_and_is_not_written()
    {
        using var proof = new JobProof(Pigeons, new SolveOptions { ProofPath = ProofPath, Verify = true });
        var unfounded = new ProvenClause([], proof.Log.Add([], [1, 2]));

        Assert.Throws<ProofException>(() => proof.Conclude(unfounded, [], CancellationToken.None));
        Assert.Empty(_folder.EnumerateFileSystemInfos());
    }

    private SolveResult AssertProven(Formula formula, SolveOptions options)
    {
        SolveResult result = SatSolver.Solve(formula, options with { ProofPath = ProofPath });

        Assert.Equal(Verdict.Unsatisfiable, result.Verdict);
        using FileStream file = File.OpenRead(ProofPath);
        ProofVerdict verdict = ProofChecker.Check(formula, file, [.. result.FailedAssumptions], CancellationToken.None);
        Assert.True(verdict.Holds, verdict.Reason);
        return result;
    }
}
