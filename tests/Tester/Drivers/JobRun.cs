using System.Diagnostics;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Proofs;
using SatCluster.Solver.Proofs.Checking;
using SatCluster.Solver.Proofs.Checking.Shared;
using SatCluster.Support;
using SatCluster.Tester.Cases;
using static SatCluster.Tester.FaultException;

namespace SatCluster.Tester.Drivers;

internal delegate SolveResult SolveJob(Formula formula, SolveOptions options, CancellationToken cancellation);

/// <summary>Runs a case as a whole job, and checks its result and its proof file.</summary>
internal sealed class JobRun(Case test, SolveJob solve, Oracle oracle, string proofPath, CancellationToken cancellation)
{
    private static readonly string FailedCheck = ProofException.FailedCheck("").Message;

    // Whether workers overlap is up to the scheduler, so one job in which they did not proves no fault.
    private const int ChancesToCooperate = 20;

    private readonly Formula _formula = ToFormula(test);

    private SolveOptions Options => test.Options with
    {
        Assumptions = Array.ConvertAll(test.Calls[0], literal => ToDimacs(literal, test.Stride)),
        ProofPath = test.LogsProof ? proofPath : null,
    };

    public Outcome Run()
    {
        bool wasStopped = test.IsInterrupted && Interrupt().Verdict == Verdict.Unknown;
        for (int attempt = 1; ; attempt++)
        {
            SolveResult result = SolveAndCheck(Options, StopCause.None, cancellation);
            var outcome = new Outcome(result.Verdict)
            {
                CheckedProof = (test.LogsProof || test.Options.Verify) && result.Verdict == Verdict.Unsatisfiable,
                CaughtLie = test.Options.Verify && !test.LogsProof && result.Model is { } model && CatchesLie(model),
                WasStopped = wasStopped,
                ClosedCubes = result.Cubes > 0,
                ImportedUnits = result.Statistics.ImportedUnits > 0,
                WasRepeated = attempt > 1,
            };
            Require(outcome.ClosedCubes || !test.MustCooperate, "no cube was closed");
            if (outcome.ImportedUnits || !test.MustCooperate)
                return outcome;
            Require(attempt < ChancesToCooperate, "no unit was imported", $"in {attempt} jobs");
        }
    }

    /// <summary>False if no worker came to the step at which it would have lied.</summary>
    private bool CatchesLie(Model model)
    {
        bool[] values = [.. Enumerable.Range(0, _formula.Clauses.VariableCount)
            .Select(index => model[_formula.Names.ToDimacs(new Variable(index).Positive)])];
        bool hasLied = false;
        SolveOptions lying = Options with
        {
            Tamper = (worker, checker) => new LyingLog(checker, values, (test.Seed + worker) & 7, () => hasLied = true),
        };
        try
        {
            solve(_formula, lying, cancellation);
        }
        catch (Exception error) when (hasLied && error.Message.StartsWith(FailedCheck, StringComparison.Ordinal))
        {
            // Only the message comes back from the grains.
            return true;
        }

        Require(!hasLied, "a false clause passed its check");
        return false;
    }

    private SolveResult Interrupt()
    {
        var random = new Random(test.Options.Seed);
        var delay = TimeSpan.FromMicroseconds(random.Next(16 << random.Next(11)));
        long bytes = 1 + random.Next(1024 << random.Next(12));
        return random.Next(3) switch
        {
            0 => SolveAndCheck(Options with { Timeout = delay }, StopCause.Timeout, cancellation),
            1 => SolveAndCheck(Options with { MemoryLimit = bytes }, StopCause.MemoryLimit, cancellation),
            _ => CancelAfter(delay),
        };
    }

    private SolveResult CancelAfter(TimeSpan delay)
    {
        using var source = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var canceller = new Thread(() =>
        {
            // A timer cannot wait for less than a millisecond, and many of these jobs take less.
            for (long began = Stopwatch.GetTimestamp(); Stopwatch.GetElapsedTime(began) < delay;)
                Thread.Yield();
            source.Cancel();
        });
        canceller.Start();
        try
        {
            return SolveAndCheck(Options, StopCause.Cancelled, source.Token);
        }
        finally
        {
            canceller.Join();
        }
    }

    private SolveResult SolveAndCheck(SolveOptions options, StopCause mayStopBy, CancellationToken token)
    {
        File.Delete(proofPath);
        SolveResult result = solve(_formula, options, token);
        cancellation.ThrowIfCancellationRequested();
        bool owesProof = test.LogsProof && result.Verdict == Verdict.Unsatisfiable;
        Require(File.Exists(proofPath) == owesProof, owesProof ? "no proof file" : "a stray proof file");
        if (result.Verdict == Verdict.Satisfiable)
            CheckModel(result.Model!);
        else if (result.Verdict == Verdict.Unsatisfiable)
            CheckRefutation([.. result.FailedAssumptions]);
        else
            Require(mayStopBy != StopCause.None && result.StopCause == mayStopBy, "no answer", result.Reason);
        return result;
    }

    private void CheckModel(Model model)
    {
        bool[] values =
            [.. Enumerable.Range(0, test.Clauses.VariableCount).Select(index => model[(index * test.Stride) + 1])];
        Oracle.CheckModel(test.Clauses, test.Calls[0], values);
    }

    private void CheckRefutation(int[] failed)
    {
        Require(failed.All(Options.Assumptions.Contains), "a failed assumption was never assumed");
        Literal[] literals = [.. test.Calls[0].Where(literal => failed.Contains(ToDimacs(literal, test.Stride)))];
        oracle.CheckRefutation(test.Clauses, test.Calls[0], literals, cancellation);
        if (!test.LogsProof)
            return;

        using FileStream proof = File.OpenRead(proofPath);
        ProofVerdict verdict = ProofChecker.Check(_formula, proof, failed, cancellation);
        Require(verdict.Holds, "the proof fails its check", verdict.Reason);
    }

    private static Formula ToFormula(Case test)
    {
        var builder = new FormulaBuilder(((test.Clauses.VariableCount - 1) * test.Stride) + 1);
        foreach (Literal[] clause in test.Clauses.ToArrays())
            builder.AddClause(Array.ConvertAll(clause, literal => ToDimacs(literal, test.Stride)));
        return builder.Build()
            .WithCubes(test.Cubes.Select(cube => cube.Select(literal => ToDimacs(literal, test.Stride))));
    }

    private static int ToDimacs(Literal literal, int stride) =>
        ((literal.Variable.Index * stride) + 1) * (literal.IsNegative ? -1 : 1);
}
