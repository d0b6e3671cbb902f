using SatCluster.Silo.Rows;
using SatCluster.Solver.Formulas;
using SatCluster.Workbench.Experiments.Measuring;
using SatCluster.Workbench.Experiments.Plans;

namespace SatCluster.Workbench.Experiments.Results;

/// <summary>
/// Variants whose costs have one unit, on formulas and seeds that all of them have run. So an unfinished experiment
/// favours none.
/// </summary>
internal sealed class Comparison
{
    private readonly Dictionary<(Variant, PlanFormula, int), FinishedRun> _runs;

    public Comparison(Plan plan, Variant[] variants, FinishedRun[] runs)
    {
        Variants = variants;
        _runs = runs.ToDictionary(run => (run.Run.Variant, run.Run.Formula, run.Run.Seed));
        Formulas = plan.Seeds.Select(seed => Array.FindAll(plan.Formulas, formula => AllRan(formula, seed)))
            .MaxBy(formulas => formulas.Length)!;
        Seeds = Array.FindAll(plan.Seeds, seed => Formulas.All(formula => AllRan(formula, seed)));

        // Without a limit in ticks, the furthest that any run got stands in for one.
        Limit = !IsSimulated ? plan.Timeout.TotalSeconds
            : HasTickLimit ? variants.Max(variant => variant.Configuration.Solving.MaxTicks!.Value)
            : variants.SelectMany(RunsOf).Select(run => run.Cost).DefaultIfEmpty().Max();

        bool AllRan(PlanFormula formula, int seed) =>
            variants.All(variant => _runs.ContainsKey((variant, formula, seed)));
    }

    public Variant[] Variants { get; }

    public PlanFormula[] Formulas { get; }

    public int[] Seeds { get; }

    public bool IsSimulated => Variants[0].Configuration.IsSimulated;

    public bool HasTickLimit => Variants.All(variant => variant.Configuration.Solving.MaxTicks is not null);

    public string Unit => IsSimulated ? "simulated ticks" : "seconds";

    /// <summary>Half of what an unsolved run costs in PAR-2.</summary>
    public double Limit { get; }

    public FinishedRun this[Variant variant, PlanFormula formula, int seed] => _runs[(variant, formula, seed)];

    public IEnumerable<FinishedRun> RunsOf(Variant variant) =>
        Formulas.SelectMany(formula => RunsOf(variant, formula));

    public IEnumerable<FinishedRun> RunsOf(Variant variant, PlanFormula formula) =>
        Seeds.Select(seed => this[variant, formula, seed]);

    public int Solved(Variant variant) => RunsOf(variant).Count(run => run.IsSolved);

    public int Solved(Variant variant, RowStatus answer) =>
        RunsOf(variant).Count(run => run.IsSolved && run.Record.Status == answer);

    public int CutShort(Variant variant) => RunsOf(variant).Count(run => run.IsCutShort);

    public Spread Par2Of(Variant variant) => new(Array.ConvertAll(Seeds, seed => Formulas
        .Select(formula => this[variant, formula, seed]).Select(run => Par2.Of(run.IsSolved, run.Cost, Limit)).Mean()));

    /// <summary>Over the seeds. It is infinite if half of them or more did not solve the formula.</summary>
    public double MedianCost(Variant variant, PlanFormula formula) =>
        RunsOf(variant, formula).Select(run => run.IsSolved ? run.Cost : double.PositiveInfinity).Median();

    public Verdict AnswerTo(PlanFormula formula) =>
        Variants.SelectMany(variant => RunsOf(variant, formula)).FirstOrDefault(run => run.IsSolved) switch
        {
            null => Verdict.Unknown,
            { Record.Status: RowStatus.Sat } => Verdict.Satisfiable,
            _ => Verdict.Unsatisfiable,
        };

    public CostHistogram CubeCostsOf(Variant variant) =>
        CostHistogram.Merge(RunsOf(variant).Select(run => run.Record.CubeCosts).OfType<SortedDictionary<int, long>>());
}
