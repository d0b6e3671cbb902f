using System.Collections.Concurrent;
using SatCluster.Silo.CommandLine;
using SatCluster.Silo.Inputs;
using SatCluster.Silo.Rows;
using SatCluster.Solver.External;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Input;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Parallelism.Cubes;
using SatCluster.Workbench.Experiments.Measuring;
using SatCluster.Workbench.Experiments.Plans;

namespace SatCluster.Workbench.Experiments.Running;

/// <summary>Makes runs on this machine, <paramref name="parallel"/> at a time.</summary>
internal sealed class LocalRunner(int parallel)
{
    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(1);

    private readonly ConcurrentDictionary<Configuration, bool> _warm = [];
    private readonly string _machine = Hardware.Describe().TrimEnd('.') + Company(parallel);

    /// <summary>Changes with the solver's code, whether or not its version does.</summary>
    public static string Build => $"build {typeof(SatSolver).Module.ModuleVersionId}";

    public static string Company(int parallel) => parallel > 1 ? $"; {parallel} runs at a time" : "";

    public RunRecord Solve(PlannedRun run, CancellationToken stop)
    {
        Configuration configuration = run.Variant.Configuration;
        try
        {
            RunRecord record = configuration.Baseline is { } baseline
                ? SolveExternally(run, baseline, stop)
                : SolveHere(run, stop);
            return record with
            {
                IsCrowded = !configuration.IsSimulated && run.Variant.Workers * parallel > Environment.ProcessorCount,
            };
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            return RunRecord.Of(run, RowStatus.Cancelled, _machine);
        }
        catch (Exception failure)
        {
            return RunRecord.Of(run, RowStatus.Error, _machine) with { Error = Failures.Describe(failure) };
        }
    }

    private RunRecord SolveExternally(PlannedRun run, ExternalSolver baseline, CancellationToken stop)
    {
        Formula formula = Formula.Read(run.Formula.Path, run.Variant.Configuration.Reading, stop);
        string[] arguments = [.. baseline.Arguments.Select(word => word.Replace("{seed}", $"{run.Seed}"))];
        var seeded = new ExternalSolver(baseline.Name, baseline.Executable, arguments) { WatchesMemory = true };
        UsageMeter meter = parallel == 1 ? new(Consumer.EndedChildren) : new();
        ExternalResult result = seeded.Solve(formula.Clauses, cube: [], run.Options.Timeout, stop);
        stop.ThrowIfCancellationRequested();
        RowStatus status = result.Verdict switch
        {
            Verdict.Satisfiable => RowStatus.Sat,
            Verdict.Unsatisfiable => RowStatus.Unsat,
            _ => result.Failure is null ? RowStatus.Unknown : RowStatus.Error,
        };
        StopCause cause = result.WasStopped ? StopCause.Timeout : StopCause.GaveUp;
        return RunRecord.Of(run, status, _machine) with
        {
            Seconds = Math.Round(result.Elapsed.TotalSeconds, 6),
            CpuSeconds = meter.CpuSeconds,
            PeakMemoryBytes = result.PeakMemory,
            Method = result.Verdict == Verdict.Unknown ? null : "external",
            RestsOn = status == RowStatus.Unsat ? baseline.Name : null,
            Error = result.Failure,
            Reason = status == RowStatus.Unknown ? SolveResult.Stopped(cause).Reason : null,
        };
    }

    /// <summary>What <c>solve --json</c> does.</summary>
    private RunRecord ReadAndSolve(PlannedRun run, SolveOptions options, CancellationToken stop)
    {
        ReadOptions reading = run.Variant.Configuration.Reading;
        var read = new TimedRead(options.Timeout);
        read.Run(_ => InputFile.Open(run.Formula.Path), run.Formula.Name, reading, hash: false, stop);
        SolveResult result = read.Stopped ?? SatSolver.Solve(read.Formula!, read.Remaining(options), stop);
        var row = new ResultRow(run.Formula.Name, new RowOptions(options, reading));
        return RunRecord.Of(run, row.With(result, read.Elapsed, null), _machine) with
        {
            Conflicts = result.Statistics.Conflicts,
            EngineMemoryBytes = result.EngineMemory,
        };
    }

    private RunRecord SolveHere(PlannedRun run, CancellationToken stop)
    {
        Configuration configuration = run.Variant.Configuration;

        // A run must pay neither for compiling the code that it is the first to use, nor for another's garbage.
        if (!configuration.IsSimulated && _warm.TryAdd(configuration, true))
            ReadAndSolve(run, run.Options with { Timeout = new[] { run.Options.Timeout, WarmUp }.Min() }, stop);
        if (parallel == 1)
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);

        // Of runs side by side, only a simulated one has a thread to itself.
        UsageMeter meter = parallel == 1 ? new(Consumer.Process, Consumer.EndedChildren)
            : configuration.IsSimulated ? new(Consumer.Thread)
            : new();
        var costs = new CostHistogram();
        return ReadAndSolve(run, run.Options with { CubeLog = Count }, stop) with
        {
            CpuSeconds = meter.CpuSeconds,
            PeakMemoryBytes = meter.PeakMemory,
            CubeCosts = costs.Total > 0 ? costs.Counts : null,
        };

        void Count(CubeRecord cube)
        {
            if (cube.Result != CubeResult.Split)
                costs.Add(cube.Ticks);
        }
    }
}
