using System.Text;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Proofs;
using SatCluster.Solver.Proofs.Assembling;
using SatCluster.Solver.Proofs.Checking;
using SatCluster.Solver.Proofs.Checking.Shared;
using SatCluster.Solver.Proofs.Logging;
using SatCluster.Support;

namespace SatCluster.Solver.Tests.Proofs;

/// <summary>Shorthand for the proof tests.</summary>
internal static class TestProofs
{
    public static ProofFormat[] Formats { get; } = Enum.GetValues<ProofFormat>();

    public static bool IsLrat(ProofFormat format) => format is ProofFormat.Lrat or ProofFormat.BinaryLrat;

    public static Formula Read(string dimacs) => Formula.Read(new MemoryStream(Encoding.ASCII.GetBytes(dimacs)));

    public static Literal[] Clause(params int[] dimacs) => [.. dimacs.Select(Literal.FromNumber)];

    public static int[][] ToDimacs(Formula formula) =>
        [.. Enumerable.Range(0, formula.ClauseCount)
            .Select(index => formula.Clauses[index].ToArray().Select(formula.Names.ToDimacs).ToArray())];

    public static byte[] Assemble(ProofWorkspace workspace, Formula formula, ProvenClause last, ProofFormat format)
    {
        var stream = new MemoryStream();
        ProofAssembler.Write(workspace, formula, last, stream, format, CancellationToken.None);
        return stream.ToArray();
    }

    public static string AssembleText(
        ProofWorkspace workspace, Formula formula, ProvenClause last, ProofFormat format = ProofFormat.Lrat) =>
        Encoding.ASCII.GetString(Assemble(workspace, formula, last, format));

    public static ProofVerdict Check(Formula formula, byte[] proof, params int[] assumptions) =>
        ProofChecker.Check(formula, new MemoryStream(proof), assumptions, CancellationToken.None);

    public static ProofVerdict Check(Formula formula, string proof, params int[] assumptions) =>
        Check(formula, Encoding.UTF8.GetBytes(proof), assumptions);

    public static void AssertHolds(ProofVerdict verdict) => Assert.True(verdict.Holds, verdict.Reason);

    public static void AssertProvenInAllFormats(
        ProofWorkspace workspace, Formula formula, ProvenClause conclusion, params int[] assumptions)
    {
        foreach (ProofFormat format in Formats)
            AssertHolds(Check(formula, Assemble(workspace, formula, conclusion, format), assumptions));
    }

    public static void AssertCoreIsUnsatisfiable(Formula formula, ProofVerdict verdict, params int[] assumptions)
    {
        ClauseSet core = RandomClauses.ToClauseSet(
            formula.Clauses.VariableCount, verdict.Core.Select(index => formula.Clauses[index].ToArray()));
        Assert.False(BruteForce.IsSatisfiable(core, Clause(assumptions)));
    }
}
