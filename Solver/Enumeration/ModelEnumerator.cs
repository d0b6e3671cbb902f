using System.Numerics;
using SatCluster.Solver.Engines;
using SatCluster.Solver.Engines.Cdcl.Preprocessing;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Memory;

namespace SatCluster.Solver.Enumeration;

/// <summary>Lists or counts the models of a formula, on this machine's threads or on a host's workers.</summary>
/// <param name="options">Which models, and with what means.</param>
/// <param name="openHost">Provides the workers for a problem; null for workers in this process.</param>
internal sealed class ModelEnumerator(
    EnumerateOptions options, Func<EnumerationProblem, IRegionHost>? openHost = null)
{
    /// <summary>Hands each model to <paramref name="sink"/> once, from one thread at a time.</summary>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    /// <exception cref="MemoryLimitException">The engines need more than the limit.</exception>
    public void List(Selection selection, Action<ModelBatch> sink, CancellationToken cancellation) =>
        Run(selection.Problem, options.Limit, sink, cancellation);

    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    /// <exception cref="MemoryLimitException">The engines need more than the limit.</exception>
    public BigInteger Count(Formula formula, CancellationToken cancellation)
    {
        var selection = new Selection(formula, options, isCount: true, cancellation);

        // The shown variables are frozen, so exactly the same assignments of them extend to a model afterwards.
        Simplification simplified = Preprocessor.Run(
            selection.Problem.Clauses,
            Array.ConvertAll(selection.Problem.Shown, variable => variable.Positive),
            new EngineOptions(),
            new MemoryBudget(options.MemoryLimit ?? long.MaxValue),
            log: null,
            cancellation);
        EnumerationProblem problem = selection.Problem with { Clauses = simplified.Clauses };
        return Run(problem, long.MaxValue, _ => { }, cancellation) << selection.FreeVariables;
    }

    private BigInteger Run(
        EnumerationProblem problem, long limit, Action<ModelBatch> sink, CancellationToken cancellation)
    {
        using IRegionHost host =
            openHost?.Invoke(problem) ?? new RegionSite(problem, options.MemoryLimit, cancellation);
        var coordinator = new RegionCoordinator(problem.Whole, options.LeaseTicks, limit);
        new RegionDriver(coordinator, host, options.Workers, sink).Run(cancellation);
        return coordinator.Total;
    }
}
