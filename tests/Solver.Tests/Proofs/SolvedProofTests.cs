using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Proofs;
using SatCluster.Solver.Proofs.Checking.Shared;
using SatCluster.Solver.Tests.Proofs.Checking;
using SatCluster.Support;
using static SatCluster.Solver.Tests.Proofs.TestProofs;

namespace SatCluster.Solver.Tests.Proofs;

/// <summary>Proofs from the real engines, judged by the naive checker and brute force as well as by our own.</summary>
public sealed class SolvedProofTests
{
    [Theory]
    [InlineData(ProofFormat.Lrat)]
    [InlineData(ProofFormat.Drat)]
    [InlineData(ProofFormat.BinaryLrat)]
    [InlineData(ProofFormat.BinaryDrat)]
    public void Every_refutation_has_a_proof_that_holds_and_a_core_that_is_unsatisfiable(ProofFormat format)
    {
        using var folder = new TemporaryFolder();
        int refuted = 0;
        for (int seed = 0; seed < 200; seed++)
        {
            var random = new Random((4 * seed) + (int)format);
            var formula = new Formula(
                seed % 2 == 0 ? StructuredClauses.Any(random, 16) : RandomClauses.Mixed(random, 16));
            int[] assumptions = [.. RandomClauses.Literals(random, formula.VariableCount, random.Next(4))
                .Select(formula.Names.ToDimacs)];
            var options = new SolveOptions
            {
                Workers = random.Next(1, 5),
                Strategy = (Strategy)random.Next(3),
                Preprocess = random.Next(2) == 0,
                Assumptions = assumptions,
                ProofPath = folder["proof"],
                ProofFormat = format,
                Seed = seed,
                ShortIntervals = true,
                ForceSplits = true,
            };
            if (SatSolver.Solve(formula, options).Verdict != Verdict.Unsatisfiable)
                continue;

            refuted++;
            byte[] proof = File.ReadAllBytes(options.ProofPath);
            ProofVerdict verdict = Check(formula, proof, assumptions);
            AssertHolds(verdict);
            Assert.Equal(format, verdict.Format);
            AssertCoreIsUnsatisfiable(formula, verdict, assumptions);
            int[][] clauses = ToDimacs(formula);
            if (format == ProofFormat.Lrat)
                Assert.True(NaiveChecker.AcceptsLrat(clauses, ProofLine.Parse(proof, true), assumptions));
            if (format == ProofFormat.Drat)
                Assert.True(NaiveChecker.AcceptsDrat(clauses, ProofLine.Parse(proof, false), assumptions, false));
        }

        Assert.InRange(refuted, 50, 190);
    }
}
