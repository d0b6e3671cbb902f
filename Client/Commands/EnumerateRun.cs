using SatCluster.Client.Terminal;
using SatCluster.Silo.CommandLine;
using SatCluster.Solver.Enumeration;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Jobs.Drivers;
using SatCluster.Solver.Memory;
using SatCluster.Solver.Parallelism.Protocol;
using SatCluster.Solver.Published.MinimalAssignments;

namespace SatCluster.Client.Commands;

/// <summary>Prints the models of a formula, their number, or its prime implicants.</summary>
internal sealed class EnumerateRun(
    Formula formula, SolveOptions options, StoppableRun run, Func<SolveOptions, RemoteJob>? onCluster)
{
    public int ListModels()
    {
        ModelLines? lines = null;
        long listed = 0;
        SolveResult result;
        try
        {
            result = Run(JobKind.List, Print);
        }
        catch (OperationCanceledException)
        {
            run.Print($"c models {listed}");
            throw;
        }

        run.Print($"c models {listed}");
        return result.Count is null ? run.GiveUp(result.Reason!)
            : result.Count == $"{listed}" ? Conclude(listed)
            : throw new IOException($"the job found {result.Count} models, and {listed} have arrived");

        void Print(ListedModels piece)
        {
            StoppableRun.RequireReader();
            (lines ??= new ModelLines(run.Output, piece.Variables)).Write(piece.Models);
            listed += piece.Models.Count;
        }
    }

    public int Count()
    {
        SolveResult result = Run(JobKind.Count, print: null);
        if (result.Count is null)
            return run.GiveUp(result.Reason!);

        run.Print($"s mc {result.Count}");
        return ExitCodes.Of(result.Verdict);
    }

    public int ListImplicants()
    {
        if (options.Projection is not null)
            throw new UsageException("--implicants cannot be projected; '--project all' sets the file's lines aside");

        var selection = new Selection(formula, options.Assumptions, projected: null, isCount: true, run.Token);
        long listed = 0;
        foreach (Literal[] implicant in
            Clausewise.PrimeImplicants(selection.Problem.Clauses, [], options.MemoryLimit, run.Token))
        {
            run.Token.ThrowIfCancellationRequested();
            run.Print($"v {string.Join(' ', implicant.Select(selection.ToDimacs).OrderBy(Math.Abs).Append(0))}");
            if (++listed == options.Limit)
                break;
        }

        run.Print($"c implicants {listed}");
        return Conclude(listed);
    }

    private SolveResult Run(JobKind kind, Action<ListedModels>? print)
    {
        SolveOptions job = options with { Kind = kind };
        Selection.Check(formula, job.Assumptions, job.Projection);
        SolveResult result = onCluster is not null
            ? onCluster(job with { Projection = null, Multiplier = null })
                .Run(formula, CountingLines.Of(job.Projection, job.Multiplier), print, run.Token)
            : Job.Run(
                formula,
                job with { MemoryLimit = job.MemoryLimit ?? ProcessMemory.Limit / 2 },
                new ThreadsDriver { Output = piece => print!(ListedModels.Unpack(piece)) },
                progress: null,
                run.Token);
        if (result.Count is null)
            run.Token.ThrowIfCancellationRequested();
        return result;
    }

    private int Conclude(long listed)
    {
        if (listed == options.Limit)
            run.Print("c stopped at the limit");
        return run.Answer(listed > 0);
    }
}
