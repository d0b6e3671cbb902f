using SatCluster.Client.Terminal;
using SatCluster.Silo.CommandLine;
using SatCluster.Silo.Inputs;
using SatCluster.Silo.Rows;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;

namespace SatCluster.Client.Commands;

/// <summary>
/// Reads, solves and prints one formula. The runtime loads an assembly along with the first method that names it, so
/// JSON and the console are named only by methods that a plain run never calls.
/// </summary>
internal class SolveRun(string file, ReadOptions reading, SolveOptions options, CubesFile? cubes = null)
{
    private readonly TimedRead _read = new(options.Timeout);

    /// <summary>That of <c>--progress</c>.</summary>
    public TimeSpan? ProgressInterval { get; set; }

    protected ReadOptions Reading => reading;

    protected SolveOptions Options => options;

    /// <summary>The options with what reading has left of the timeout.</summary>
    protected SolveOptions Remaining => _read.Remaining(options);

    /// <summary>Names the content of the formula and its cubes, once they are read.</summary>
    protected byte[]? Hash => _read.Hash is { } hash ? cubes?.HashWith(hash) ?? hash : null;

    protected virtual bool NeedsHash => false;

    public int PrintLines()
    {
        using var signal = new StopSignal();
        SolveResult result = ReadAndSolve(NeedsHash, signal.Token);
        using var output = new StandardOutput();
        CompetitionReport.Write(output, _read.Formula, options, result, _read.Elapsed + result.Elapsed);
        return ExitCodes.Of(result.Verdict);
    }

    public int PrintRow()
    {
        using var signal = new StopSignal();
        SolveResult result;
        try
        {
            result = ReadAndSolve(hash: true, signal.Token);
        }
        catch (Exception exception)
        {
            RowReport.Print(RowOf(null).With(exception));
            throw;
        }

        RowReport.Print(RowOf(result));
        return ExitCodes.Of(result.Verdict);
    }

    protected virtual SolveResult Solve(Formula formula, ProgressLine progress, CancellationToken stop) =>
        SatSolver.Solve(formula, Remaining, progress, stop);

    /// <summary>The row so far, with the result if there is one.</summary>
    protected virtual ResultRow RowOf(SolveResult? result)
    {
        var shown = new RowOptions(options, reading, cubes?.Path);
        var row = new ResultRow(file, shown) { Id = Hash is { } hash ? shown.IdOf(hash) : null };
        bool hasFailed = result?.Verdict == Verdict.Unsatisfiable && options.Assumptions.Count > 0;
        return result is null ? row : row.With(result, _read.Elapsed, options.ProofPath) with
        {
            FailedAssumptions = hasFailed ? result.FailedAssumptions : null,
        };
    }

    private SolveResult ReadAndSolve(bool hash, CancellationToken stop)
    {
        CheckAssumptions();
        using var progress = new ProgressLine(ProgressInterval, first: "reading");
        _read.Run(cancellation => InputPath.Open(file, cancellation), InputPath.NameOf(file), reading, hash, stop);
        if (_read.Formula is not { } formula)
            return _read.Stopped!;

        Messages.Warnings(formula);
        formula = cubes?.AddTo(formula, stop) ?? formula;
        if (options.CubesOnly && formula.CubeCount == 0)
            Messages.Warning("there are no cubes for --cubes-only, so the whole formula is searched");
        return Solve(formula, progress, stop);
    }

    /// <summary>A model lists every variable up to the largest assumed, so the reader's limit applies.</summary>
    private void CheckAssumptions()
    {
        for (int index = 0; index < options.Assumptions.Count; index++)
        {
            if (Math.Abs(options.Assumptions[index]) > reading.MaxVariables)
                throw new UsageException($"the assumption {options.Assumptions[index]} is beyond --max-variables");
        }
    }
}
