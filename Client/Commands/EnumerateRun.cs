using System.Globalization;
using System.Numerics;
using SatCluster.Client.Terminal;
using SatCluster.Silo.CommandLine;
using SatCluster.Solver.Enumeration;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Published.MinimalAssignments;

namespace SatCluster.Client.Commands;

/// <summary>Prints the models of a formula, their number, or its prime implicants.</summary>
internal sealed class EnumerateRun(
    Formula formula, EnumerateOptions options, ModelEnumerator enumerator, StoppableRun run)
{
    private const long MostQuickBits = 100_000;

    public int ListModels()
    {
        var selection = new Selection(formula, options, isCount: false, run.Token);
        var lines = new ModelLines(run.Output, selection.Numbers);
        long listed = 0;
        try
        {
            enumerator.List(selection, Print, run.Token);
        }
        finally
        {
            run.Print($"c models {listed}");
        }

        return Conclude(listed);

        void Print(ModelBatch models)
        {
            StoppableRun.RequireReader();
            lines.Write(models);
            listed += models.Count;
        }
    }

    public int Count()
    {
        BigInteger count = enumerator.Count(formula, run.Token);
        run.Print($"s mc {Digits(count)}");
        return count.IsZero ? ExitCodes.Unsatisfiable : ExitCodes.Satisfiable;
    }

    public int ListImplicants()
    {
        if (options.Projection is not null)
            throw new UsageException("--implicants cannot be projected; '--project all' sets 'c p show' lines aside");

        var selection = new Selection(formula, options, isCount: true, run.Token);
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

    private int Conclude(long listed)
    {
        if (listed == options.Limit)
            run.Print("c stopped at the limit");
        return run.Answer(listed > 0);
    }

    /// <summary>Millions of digits take seconds, in a call that cannot be cancelled but can be left behind.</summary>
    private string Digits(BigInteger count)
    {
        return count.GetBitLength() < MostQuickBits
            ? Format()
            : Task.Run(Format).WaitAsync(run.Token).GetAwaiter().GetResult();

        string Format() => count.ToString(CultureInfo.InvariantCulture);
    }
}
