using SatCluster.Solver.Formulas.Clauses;

namespace SatCluster.Solver.Engines.Classes;

/// <summary>Recognises the <see cref="FormulaClasses"/> in linear time.</summary>
internal static class Classifier
{
    private const int SampleGrowth = 8;
    private const int SmallestSample = 32;

    public static FormulaClasses Classify(ClauseSet clauses, CancellationToken cancellation = default)
    {
        var meter = new TickMeter(cancellation);
        var residual = new Residual(clauses, meter);
        FormulaClasses classes = ByShape(residual, out _);
        bool isRenamable = (classes & (FormulaClasses.Horn | FormulaClasses.DualHorn)) != 0
            || FindRenaming(residual, meter) is not null;
        return isRenamable ? classes | FormulaClasses.RenamableHorn : classes;
    }

    /// <summary>
    /// The classes that each clause shows by itself: all but renamable Horn. Stops once none is left.
    /// </summary>
    public static FormulaClasses ByShape(Residual residual, out bool hasClauses)
    {
        hasClauses = false;
        FormulaClasses classes = FormulaClasses.Positive | FormulaClasses.Negative
            | FormulaClasses.Horn | FormulaClasses.DualHorn | FormulaClasses.TwoSat;
        for (int index = 0; index < residual.Original.Count && classes != FormulaClasses.None; index++)
        {
            if (!residual.TryGet(index, out ReadOnlySpan<Literal> clause))
                continue;

            hasClauses = true;
            int negative = 0;
            foreach (Literal literal in clause)
                negative += literal.Code & 1;
            int positive = clause.Length - negative;
            classes &= (positive > 0 ? FormulaClasses.Positive : 0)
                | (negative > 0 ? FormulaClasses.Negative : 0)
                | (positive <= 1 ? FormulaClasses.Horn : 0)
                | (negative <= 1 ? FormulaClasses.DualHorn : 0)
                | (clause.Length <= 2 ? FormulaClasses.TwoSat : 0);
        }

        return classes;
    }

    /// <summary>
    /// The variables to negate for a Horn formula, with the lists that were built to find them; or null.
    /// </summary>
    public static (bool[] Negated, Occurrences Occurrences)? FindRenaming(Residual residual, TickMeter meter)
    {
        // A renaming of the whole also renames every part, so most formulas are ruled out by their first clauses.
        int count = residual.Original.Count;
        int divisor = 1;
        while (divisor < SampleGrowth * SampleGrowth * SampleGrowth && count / divisor / SampleGrowth >= SmallestSample)
            divisor *= SampleGrowth;

        for (; ; divisor /= SampleGrowth)
        {
            var occurrences = new Occurrences(residual.Take(count / divisor), meter);
            if (new PhaseSearch(occurrences, meter).Run(out _) is not { } negated)
                return null;
            if (divisor == 1)
                return (negated, occurrences);
        }
    }
}
