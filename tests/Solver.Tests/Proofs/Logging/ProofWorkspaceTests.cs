using SatCluster.Solver.Formulas;
using SatCluster.Solver.Proofs;
using SatCluster.Solver.Proofs.Assembling;
using SatCluster.Solver.Proofs.Checking;
using SatCluster.Solver.Proofs.Logging;
using SatCluster.Solver.Proofs.Pieces;
using static SatCluster.Solver.Formulas.Clauses.Literal;

namespace SatCluster.Solver.Tests.Proofs.Logging;

/// <summary>A proof whose logs were written by several processes.</summary>
public sealed class ProofWorkspaceTests
{
    private static readonly Formula Square =
        new FormulaBuilder().AddClause(1, 2).AddClause(1, -2).AddClause(-1, 2).AddClause(-1, -2).Build();

    [Fact]
    public void What_was_cut_from_an_open_log_completes_a_proof_elsewhere()
    {
        using var lost = new ProofWorkspace(null);
        using var home = new ProofWorkspace(null, firstLog: 70);
        ProofLog remote = lost.OpenLog(number: 5);
        long positive = remote.Add([FromNumber(1)], [1, 2]);
        List<NumberedPiece> first = lost.Cut();
        long negative = remote.Add([FromNumber(-1)], [3, 4]);
        List<NumberedPiece> second = lost.Cut();
        remote.Add([FromNumber(2)], [positive, 3]);

        long empty;
        using (ProofLog own = home.OpenLog())
        {
            own.Observe(remote.Clock);
            empty = own.Add([], [positive, negative]);
        }

        foreach (NumberedPiece piece in first.Concat(second))
            home.Import(lost.Export(piece.Piece));
        using var proof = new MemoryStream();
        ProofAssembler.Write(home, Square, new ProvenClause([], empty), proof, ProofFormat.Lrat, default);
        proof.Position = 0;

        Assert.Equal([(5, 0), (5, 1)], first.Concat(second).Select(piece => (piece.Log, piece.Index)));
        Assert.True(ProofChecker.Check(Square, proof, [], default).Holds);
    }

    [Fact]
    public void A_gap_in_an_imported_log_is_refused()
    {
        using var lost = new ProofWorkspace(null);
        using var home = new ProofWorkspace(null, firstLog: 2);
        ProofLog remote = lost.OpenLog();
        remote.Add([FromNumber(1)], [1, 2]);
        lost.Cut();
        remote.Add([FromNumber(-1)], [3, 4]);

        Assert.Throws<ProofException>(() => home.Import(lost.Export(lost.Cut().Single().Piece)));
    }
}
