using SatCluster.Solver.Engines;
using SatCluster.Solver.Engines.Branching;
using SatCluster.Solver.External;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Jobs.Drivers;
using SatCluster.Solver.Parallelism.GivenCubes;
using SatCluster.Solver.Parallelism.Protocol;

namespace SatCluster.Solver.Jobs.Kinds;

/// <summary>Turns a job's options and the user's cubes into what its workers and its coordinator need.</summary>
internal sealed class SearchProblemBuilder
{
    private readonly Formula _formula;
    private readonly SolveOptions _options;
    private readonly Literal[] _assumptions;
    private readonly SplitPlan _plan;

    /// <exception cref="PluginException">A name is not registered, which is better known before any work.</exception>
    public SearchProblemBuilder(
        Formula formula,
        SolveOptions options,
        Literal[] assumptions,
        Resumption? resumption,
        CancellationToken cancellation)
    {
        (_formula, _options, _assumptions) = (formula, options, assumptions);
        bool isGuided = formula.CubeCount > 0 && !options.NeverSplits;
        _plan = resumption?.Problem.Plan ?? new SplitPlan
        {
            Heuristic = options.Heuristic is null ? options.Split : "of the caller",
            Listed = options.SplitVariables.Count == 0 ? [] : [.. options.SplitVariables],
            External = options.External,
            Guide = isGuided ? CubeGuide.For(formula, assumptions, cancellation) : null,
            Factory = options.Heuristic,
            Log = options.CubeLog,
        };
        _plan.FindHeuristic();
        if (options.External is { } external)
            Plugins.SolverNamed(external);
    }

    /// <summary>Who brings cubes, or an engine for them, is not left to wait for <c>auto</c> to try any.</summary>
    public Strategy Strategy => _options.NeverSplits ? Strategy.Portfolio
        : _options.Engine == Engine.Lookahead || _plan.Guide is not null || _plan.External is not null ? Strategy.Cubes
        : _options.Strategy;

    /// <summary>
    /// Whether the workers' formula may have added variables. It has none if the user sees or steers the cubes.
    /// </summary>
    public bool FactorsInCommon =>
        _options is { Workers: > 1, Engine: Engine.Auto or Engine.Cdcl } && Strategy != Strategy.Cubes
        && _plan is { Heuristic: SplitHeuristics.Lookahead, Log: null };

    /// <summary>The variables that the user has named, which preprocessing must keep.</summary>
    public Literal[] Frozen() => _plan is { Guide: null, Listed: [] } ? _assumptions : WithSplitVariables();

    /// <param name="clauses">What preprocessing left.</param>
    /// <param name="clock">The logical time by which they were derived.</param>
    /// <param name="engine">The options of worker 0.</param>
    public SearchProblem Build(ClauseSet clauses, long clock, EngineOptions engine)
    {
        Pacing pacing = _options.ForceSplits ? Pacing.Forced : Pacing.For(clauses);
        if ((_options.CubeTicks ?? (_plan.External is null ? null : Pacing.ExternalCube)) is { } cube)
            pacing = pacing with { Cube = cube, SplitsPerCube = 0 };

        return new SearchProblem(clauses, _assumptions, clock, engine, pacing)
        {
            Procedure = _options.Engine,
            Plan = _plan,
            Names = _formula.Names,
        };
    }

    private Literal[] WithSplitVariables()
    {
        List<Literal> frozen = [.. _assumptions, .. _plan.Guide?.Branches() ?? []];
        foreach (int listed in _plan.Listed)
        {
            if (_formula.Names.TryFromDimacs(listed, out Literal literal))
                frozen.Add(literal);
        }

        return [.. frozen];
    }
}
