using SatCluster.Silo.Rows;
using SatCluster.Silo.Stores;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;
using SatCluster.Workbench.Batches;

namespace SatCluster.Cluster.Tests.Batches;

public sealed class ReuseTests : IDisposable
{
    private static readonly StoredResult Refuted =
        new("id", null, Verified: false, Seconds: 5, "cdcl", 3, 700, "0.0.1") { Rules = """{"unit":3}""" };

    private readonly Scratch _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_result_is_reused_as_stored_unless_it_took_longer_than_the_timeout()
    {
        ResultRow row = Try(Refuted, Samples.Unsat, new SolveOptions { Timeout = TimeSpan.FromSeconds(6) })!;

        Assert.Equal((RowStatus.Unsat, true), (row.Status, row.Reused));
        Assert.Equal(Refuted, Reuse.ToStored(row, verified: false));
        Assert.Null(Try(Refuted, Samples.Unsat, new SolveOptions { Timeout = TimeSpan.FromSeconds(4) }));
    }

    [Fact]
    public void A_stored_model_is_checked_again()
    {
        Assert.Equal([1, -2, 3], Try(Refuted with { TrueVariables = [1, 3] }, Samples.Sat, new SolveOptions())!.Model!);
        Assert.Null(Try(Refuted with { TrueVariables = [1] }, Samples.Sat, new SolveOptions()));
        Assert.Null(Try(Refuted with { TrueVariables = [3, 1] }, Samples.Sat, new SolveOptions()));
    }

    [Fact]
    public void Verify_accepts_only_a_result_that_was_verified()
    {
        var options = new SolveOptions { Verify = true };

        Assert.Null(Try(Refuted, Samples.Unsat, options));
        Assert.NotNull(Try(Refuted with { Verified = true }, Samples.Unsat, options));
    }

    [Fact]
    public void A_missing_or_wrong_proof_means_solving_again()
    {
        var options = new SolveOptions { ProofPath = _folder["proof"] };
        Assert.Null(Try(Refuted, Samples.Unsat, options));

        _folder.Write("proof", "5 0 1 2 0\n");
        Assert.Null(Try(Refuted, Samples.Unsat, options));

        _folder.Write("proof", "5 2 0 1 2 0\n6 0 5 3 4 0\n");
        Assert.Equal(options.ProofPath, Try(Refuted, Samples.Unsat, options)!.Proof);
    }

    private ResultRow? Try(StoredResult stored, string formula, SolveOptions options)
    {
        var row = new ResultRow("a.cnf", new RowOptions(options, new ReadOptions())) { Id = stored.Id };
        return Reuse.Try(stored, row, Formula.Read(_folder.Write("a.cnf", formula)), options, CancellationToken.None);
    }
}
