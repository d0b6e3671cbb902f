using SatCluster.Solver.Engines;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Jobs.Drivers;
using SatCluster.Solver.Parallelism.Cubes;
using SatCluster.Solver.Parallelism.Hosting;
using SatCluster.Solver.Proofs;
using SatCluster.Solver.Proofs.Checking;
using SatCluster.Support;

namespace SatCluster.Solver.Tests.Jobs.Kinds;

public sealed class CommonFactoringTests : IDisposable
{
    private const int Holes = 12;

    private static readonly ClauseSet Pigeons = RandomClauses.Pigeonhole(Holes);
    private static readonly SolveOptions Team = new() { Workers = 4, Deterministic = true };

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory();

    public void Dispose() => _folder.Delete(recursive: true);

    [Fact]
    public void Workers_share_clauses_over_added_variables_and_their_proof_holds()
    {
        SolveStatistics statistics = Prove(Pigeons, Team).Statistics;

        Assert.InRange(statistics.ImportedClauses, statistics.Conflicts / 4, long.MaxValue);
    }

    [Fact]
    public void A_proof_in_drat_holds_too()
    {
        // Short intervals make do with any saving.
        ClauseSet few = RandomClauses.Pigeonhole(7);
        SolveOptions options = Team with { ShortIntervals = true, ForceSplits = true };

        Assert.True(AddsVariables(few, options with { Deterministic = false }));
        Prove(few, options with { ProofFormat = ProofFormat.BinaryDrat });
    }

    [Fact]
    public void A_factored_formula_passes_the_checks_in_real_time() =>
        Assert.Equal(Verdict.Unsatisfiable, SatSolver.Solve(new Formula(Pigeons), Team with { Verify = true }).Verdict);

    [Fact]
    public void A_model_has_only_the_users_variables()
    {
        var formula = new Formula(RandomClauses.ToClauseSet(
            Pigeons.VariableCount, Pigeons.ToArrays().Where(clause => clause.Length == 2 || clause[0].Code > 1)));

        SolveResult result = SatSolver.Solve(formula, Team);

        Assert.Equal(Pigeons.VariableCount, result.Model!.Count());
    }

    [Fact]
    public void Variables_are_added_only_for_a_team_whose_cubes_the_user_neither_sees_nor_steers()
    {
        var team = new SolveOptions { Workers = 2, ForceSplits = true };

        Assert.True(AddsVariables(Pigeons, team));
        Assert.False(AddsVariables(Pigeons, team with { Workers = 1 }));
        Assert.False(AddsVariables(Pigeons, team with { Strategy = Strategy.Cubes }));
        Assert.False(AddsVariables(Pigeons, team with { CubeLog = (CubeRecord _) => { } }));
        Assert.False(AddsVariables(Pigeons, team with { Techniques = Techniques.All & ~Techniques.Factor }));
    }

    private SolveResult Prove(ClauseSet clauses, SolveOptions options)
    {
        (var formula, string path) = (new Formula(clauses), Path.Combine(_folder.FullName, "proof"));
        SolveResult result = SatSolver.Solve(formula, options with { ProofPath = path });
        using FileStream proof = File.OpenRead(path);
        Assert.True(ProofChecker.Check(formula, proof, [], default).Holds);
        return result;
    }

    private static bool AddsVariables(ClauseSet clauses, SolveOptions options)
    {
        using var stop = new CancellationTokenSource();
        var driver = new Onlooker(stop);
        Job.Run(new Formula(clauses), options, driver, progress: null, stop.Token);
        return driver.Variables!.Value > clauses.VariableCount;
    }

    private sealed class Onlooker(CancellationTokenSource stop) : ISearchDriver
    {
        public int? Variables { get; private set; }

        public void Run(Search search)
        {
            Variables = search.Problem.Clauses.VariableCount;
            stop.Cancel();
        }
    }
}
