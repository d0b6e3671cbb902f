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
internal sealed class SolveRun(string file, ReadOptions reading, SolveOptions options, CubesFile? cubes = null)
{
    private readonly TimedRead _read = new(options.Timeout);

    public int PrintLines()
    {
        using var signal = new StopSignal();
        SolveResult result = Solve(hash: false, signal.Token);
        using var output = new StandardOutput();
        CompetitionReport.Write(output, _read.Formula, options, result, _read.Elapsed + result.Elapsed);
        return ExitCodes.Of(result.Verdict);
    }

    public int PrintRow()
    {
        using var signal = new StopSignal();
        var shown = new RowOptions(options, reading, cubes?.Path);
        var row = new ResultRow(file, shown);
        SolveResult result;
        try
        {
            result = Solve(hash: true, signal.Token);
        }
        catch (Exception exception)
        {
            RowReport.Print(row.With(exception));
            throw;
        }

        bool hasFailed = result.Verdict == Verdict.Unsatisfiable && options.Assumptions.Count > 0;
        RowReport.Print(row.With(result, _read.Elapsed, options.ProofPath) with
        {
            Id = _read.Hash is { } hash ? shown.IdOf(cubes?.HashWith(hash) ?? hash) : null,
            FailedAssumptions = hasFailed ? result.FailedAssumptions : null,
        });
        return ExitCodes.Of(result.Verdict);
    }

    private SolveResult Solve(bool hash, CancellationToken stop)
    {
        CheckAssumptions();
        _read.Run(cancellation => InputPath.Open(file, cancellation), InputPath.NameOf(file), reading, hash, stop);
        if (_read.Formula is not { } formula)
            return _read.Stopped!;

        Messages.Warnings(formula);
        formula = cubes?.AddTo(formula, stop) ?? formula;
        if (options.CubesOnly && formula.CubeCount == 0)
            Messages.Warning("there are no cubes for --cubes-only, so the whole formula is searched");
        using var progress = new ProgressLine();
        return SatSolver.Solve(formula, _read.Remaining(options), progress, stop);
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
