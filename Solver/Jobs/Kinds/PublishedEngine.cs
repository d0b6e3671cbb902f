using SatCluster.Solver.Engines;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Parallelism.Hosting;
using SatCluster.Solver.Proofs;
using SatCluster.Solver.Published;
using SatCluster.Solver.Published.Backtracking;
using SatCluster.Solver.Published.Elimination;
using SatCluster.Solver.Published.LiteralRemoval;
using SatCluster.Solver.Published.MinimalAssignments;

namespace SatCluster.Solver.Jobs.Kinds;

/// <summary>Runs a paper's procedure for a job: alone, on one thread, on the formula as read.</summary>
internal sealed class PublishedEngine(Formula formula, SolveOptions options)
{
    private readonly Procedure _procedure = Describe(options.Engine, options.PurlLevel);
    private ProcedureRun? _run;
    private string? _obstacle;

    public string Name => _procedure.Name;

    /// <summary>The effort so far. Any thread may ask.</summary>
    public Effort Effort => new(
        _run?.Meter.Ticks ?? 0,
        new SolveStatistics
        {
            Conflicts = CountOf(Rule.Conflict),
            Decisions = CountOf(Rule.Split) + CountOf(Rule.Choice),
            Propagations = CountOf(Rule.Unit),
        });

    /// <summary>The answer is unknown if the procedure gives up.</summary>
    public Answer Solve(Literal[] assumptions, IProofLog? log, CancellationToken cancellation)
    {
        long limit = options.MemoryLimit
            ?? (_procedure.CanExplode ? ProcedureRun.DefaultMemoryLimit(formula.Clauses) : long.MaxValue);
        using var run = new ProcedureRun(assumptions, limit, log, cancellation)
        {
            Names = formula.Names,
            Trace = options.Trace is null ? null : new TraceWriter(options.Trace, formula.Names),
        };
        _run = run;
        var input = new ProperClauses(formula.Clauses, run);
        (bool[]? model, Premise? emptyClause, _obstacle) = _procedure.Solve(input, run);
        if (emptyClause is { } refutation)
            return Answer.Unsatisfiable(run.Derivations.Conclude(refutation));
        if (model is null)
            return Answer.Unknown;

        foreach (Literal assumption in assumptions)
            model[assumption.Variable.Index] = !assumption.IsNegative;
        return Answer.Satisfiable(model);
    }

    /// <summary>Ends the trace, and adds the name and the counts to the job's result, whatever that is.</summary>
    public SolveResult Complete(SolveResult result)
    {
        options.Trace?.Flush();
        string? reason = result.StopCause switch
        {
            StopCause.GaveUp => $"{Name} gave up: {_obstacle}",
            StopCause.MemoryLimit when _procedure.CanExplode => $"{result.Reason}; {Name} can need exponential memory",
            _ => result.Reason,
        };
        RuleCount[] rules = Array.ConvertAll(_procedure.Rules, rule => new RuleCount(NameOf(rule), CountOf(rule)));
        return result with { Method = Name, Rules = rules, Reason = reason };
    }

    private static string NameOf(Rule rule) => rule.ToString().ToLowerInvariant();

    private static Procedure Describe(Engine engine, int purlLevel) => engine switch
    {
        Engine.Dp => new(
            "dp",
            [Rule.Unit, Rule.Pure, Rule.Resolution, Rule.Resolvent, Rule.Tautology, Rule.Subsumed],
            (input, run) => new DavisPutnam(input, run).Solve(),
            CanExplode: true),
        Engine.Dpll => new(
            "dpll",
            [Rule.Pure, Rule.Unit, Rule.Split, Rule.Conflict],
            (input, run) => new Dpll(input, run).Solve()),
        Engine.Horn2sat => new(
            "horn2sat",
            [Rule.Unit, Rule.Polarised, Rule.Cut, Rule.Split, Rule.Conflict],
            (input, run) => new Horn2Sat(input, run).Solve()),
        Engine.Clausewise => new(
            "clausewise",
            [Rule.Distinct, Rule.Agree, Rule.Disagree, Rule.Neutral, Rule.Subsumed],
            (input, run) => new Clausewise(input, run).Solve(),
            CanExplode: true),
        Engine.Slur => new(
            "slur",
            [Rule.Unit, Rule.Lookahead, Rule.Forced, Rule.Choice, Rule.Conflict],
            (input, run) => new Slur(input, run).Solve()),
        Engine.SolveRemLit => new(
            "solve-rem-lit",
            [Rule.Test, Rule.Removal, Rule.Unit, Rule.Choice],
            (input, run) => SolveRemLit.Solve(input, purlLevel, run)),
        _ => throw new ArgumentOutOfRangeException(nameof(engine), engine, "This is no paper's procedure."),
    };

    private long CountOf(Rule rule) => _run?.CountOf(rule) ?? 0;

    private sealed record Procedure(
        string Name, Rule[] Rules, Func<ProperClauses, ProcedureRun, Outcome> Solve, bool CanExplode = false);
}
