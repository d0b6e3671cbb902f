using SatCluster.Grains.Storage;
using SatCluster.Silo.Rows;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;
using SatCluster.Workbench.Batches;

namespace SatCluster.Cluster.Tests.Batches;

public sealed class ReuseTests : IDisposable
{
    private static readonly StoredAnswer Refuted = new(
        "id",
        SolveResult.Unsatisfiable([], "cdcl") with
        {
            Elapsed = TimeSpan.FromSeconds(5),
            Cubes = 3,
            Ticks = 700,
            Rules = [new("unit", 3)],
        },
        Verified: false,
        "0.0.1");

    private readonly Scratch _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_result_is_reused_as_stored_unless_it_took_longer_than_the_timeout()
    {
        ResultRow row = Try(Refuted, Samples.Unsat, new SolveOptions { Timeout = TimeSpan.FromSeconds(6) })!;

        Assert.Equal((RowStatus.Unsat, true), (row.Status, row.Reused));
        Assert.Equal((5, "cdcl", 3, 700), (row.Seconds, row.Method, row.Cubes, row.Ticks));
        Assert.Equal(("""{"unit":3}""", "0.0.1"), (row.Rules, row.Version));
        Assert.Null(Try(Refuted, Samples.Unsat, new SolveOptions { Timeout = TimeSpan.FromSeconds(4) }));
    }

    [Fact]
    public void A_result_of_several_runs_is_reused_under_the_timeout_that_each_had()
    {
        StoredAnswer resumed = Refuted with { Timeout = TimeSpan.FromSeconds(2) };

        Assert.Equal(5, Try(resumed, Samples.Unsat, new SolveOptions { Timeout = resumed.Timeout })!.Seconds);
        Assert.Null(Try(resumed, Samples.Unsat, new SolveOptions { Timeout = TimeSpan.FromSeconds(1) }));
    }

    [Fact]
    public void A_stored_model_is_checked_again()
    {
        Assert.Equal([1, -2, 3], Try(Satisfied(1, 3), Samples.Sat, new SolveOptions())!.Model!);
        Assert.Null(Try(Satisfied(1), Samples.Sat, new SolveOptions()));
        Assert.Null(Try(Satisfied(3, 1), Samples.Sat, new SolveOptions()));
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

    private static StoredAnswer Satisfied(params int[] trueVariables) =>
        Refuted with { Result = SolveResult.Satisfiable(new Model(3, trueVariables), "cdcl") };

    private ResultRow? Try(StoredAnswer stored, string formula, SolveOptions options)
    {
        var row = new ResultRow("a.cnf", new RowOptions(options, new ReadOptions())) { Id = stored.Id };
        using var data = new DataFolder(_folder["odd; name"]);
        var found = new SolveOptions { Verify = stored.Verified, Timeout = stored.Timeout };
        data.Save([row.With(stored.Result, TimeSpan.Zero, null) with { Version = stored.Version }], found);
        Formula read = Formula.Read(_folder.Write("a.cnf", formula));
        return data.Reuse(stored.Id, read, options, default) is { } answer ? row.With(answer, options.ProofPath) : null;
    }
}
