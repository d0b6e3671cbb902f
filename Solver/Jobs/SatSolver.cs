using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs.Drivers;
using SatCluster.Solver.Proofs;

namespace SatCluster.Solver.Jobs;

/// <summary>Solves formulas in this process. Any number of threads may call it at once.</summary>
public static class SatSolver
{
    /// <summary>
    /// Decides a formula, on the calling thread and, if that is not soon done, on threads of its own. They have all
    /// stopped when it returns.
    /// </summary>
    /// <param name="formula">What to solve.</param>
    /// <param name="options">How to solve it, or null for the defaults.</param>
    /// <param name="cancellationToken">Ends the job as unknown, with <see cref="StopCause.Cancelled"/>.</param>
    /// <exception cref="ArgumentException">An option has a value that means nothing.</exception>
    /// <exception cref="ProofException">The proof that was asked for cannot be written, or fails its check.</exception>
    /// <exception cref="External.PluginException">A heuristic or an external solver is missing or fails.</exception>
    public static SolveResult Solve(
        Formula formula, SolveOptions? options = null, CancellationToken cancellationToken = default) =>
        Solve(formula, options, progress: null, cancellationToken);

    /// <inheritdoc cref="Solve(Formula, SolveOptions?, CancellationToken)"/>
    /// <param name="formula">What to solve.</param>
    /// <param name="options">How to solve it, or null for the defaults.</param>
    /// <param name="progress">Told a few times a second, on another thread, and never after the return.</param>
    /// <param name="cancellationToken">Ends the job as unknown, with <see cref="StopCause.Cancelled"/>.</param>
    public static SolveResult Solve(
        Formula formula,
        SolveOptions? options,
        IProgress<SolveProgress>? progress,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(formula);
        options ??= SolveOptions.Default;
        options.Validate();
        return Job.Run(formula, options, new ThreadsDriver(), progress, cancellationToken);
    }
}
