using System.Diagnostics;
using SatCluster.Solver.Engines;
using SatCluster.Solver.Engines.Cdcl;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;
using SatCluster.Support;
using static SatCluster.Tester.FaultException;

namespace SatCluster.Tester;

/// <summary>Judges answers. A model is its own evidence; a refutation needs a second opinion.</summary>
/// <param name="cadical">The peer's path. Without it, the opinion on a large formula is a checked proof.</param>
internal sealed class Oracle(string? cadical)
{
    public const int BruteForceVariables = 18;

    public string Description =>
        $"brute force up to {BruteForceVariables} variables, then {(cadical is null ? "a checked proof" : "cadical")}";

    public static void CheckModel(ClauseSet clauses, Literal[] assumptions, bool[] model)
    {
        int falsified = clauses.FindFalsified(model);
        Require(falsified < 0, "the model falsifies a clause", $"number {falsified + 1}");
        Require(assumptions.All(literal => literal.IsTrueIn(model)), "the model falsifies an assumption");
    }

    public void CheckRefutation(
        ClauseSet clauses, Literal[] assumptions, Literal[] failed, CancellationToken cancellation)
    {
        string listed = $"failed [{string.Join(' ', failed)}]";
        Require(failed.All(assumptions.Contains), "a failed assumption was never assumed", listed);
        Require(!IsSatisfiable(clauses, failed, cancellation), "UNSAT, but a model has the failed assumptions", listed);
    }

    private bool IsSatisfiable(ClauseSet clauses, Literal[] assumptions, CancellationToken cancellation)
    {
        if (clauses.VariableCount <= BruteForceVariables)
            return BruteForce.IsSatisfiable(clauses, assumptions);

        ClauseSet whole = RandomClauses.ToClauseSet(
            clauses.VariableCount,
            [.. clauses.ToArrays(), .. assumptions.Select(literal => new[] { literal })]);
        return (cadical is null ? null : AskPeer(cadical, whole, cancellation)) ?? AskPlainEngine(whole, cancellation);
    }

    private static bool AskPlainEngine(ClauseSet clauses, CancellationToken cancellation)
    {
        var log = new CheckingProofLog(clauses);
        var options = new EngineOptions { Techniques = Techniques.Gauss };
        using var engine = new CdclSolver(clauses, options, new MemoryBudget(), log, null);
        Answer answer = engine.Solve([], long.MaxValue, cancellation);
        cancellation.ThrowIfCancellationRequested();
        return answer.Refutation is not { Literals: [] } refutation || !log.Proves(refutation);
    }

    /// <summary>Null if it gives up, as it does on XOR systems that would take it minutes.</summary>
    private static bool? AskPeer(string program, ClauseSet clauses, CancellationToken cancellation)
    {
        var start = new ProcessStartInfo(program, ["-q", "-n", "-c", "200000"])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
        };
        using Process peer = Process.Start(start)!;
        using CancellationTokenRegistration stop = cancellation.Register(peer.Kill);
        peer.StandardInput.Write(PlainDimacs.ToText(clauses));
        peer.StandardInput.Close();
        peer.WaitForExit();
        cancellation.ThrowIfCancellationRequested();
        Require(peer.ExitCode is 0 or 10 or 20, "cadical failed", $"exit {peer.ExitCode}");
        return peer.ExitCode == 0 ? null : peer.ExitCode == 10;
    }
}
