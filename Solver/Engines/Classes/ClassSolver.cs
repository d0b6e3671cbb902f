using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Proofs;

namespace SatCluster.Solver.Engines.Classes;

/// <summary>Decides, in linear time, a formula that is trivial or in one of the <see cref="FormulaClasses"/>.</summary>
internal sealed class ClassSolver
{
    private const string Trivial = "trivial";

    private readonly TickMeter _meter;
    private readonly Residual _residual;
    private readonly IProofLog? _log;

    private ClassSolver(ClauseSet clauses, IProofLog? log, CancellationToken cancellation)
    {
        _meter = new TickMeter(cancellation);
        _residual = new Residual(clauses, _meter);
        _log = log;
    }

    private int VariableCount => _residual.Original.VariableCount;

    /// <summary>
    /// The answer, or null if what the assumptions leave of the formula is in no class. A refutation's id may be that
    /// of an input clause. Assumptions that contradict each other are refuted by a tautology with id 0.
    /// </summary>
    public static ClassAnswer? TrySolve(
        ClauseSet clauses, ReadOnlySpan<Literal> assumptions, IProofLog? log, CancellationToken cancellation = default)
    {
        var solver = new ClassSolver(clauses, log, cancellation);
        foreach (Literal literal in assumptions)
        {
            if (!solver._residual.TryAssume(literal))
                return solver.Report(Answer.Unsatisfiable(new ProvenClause([literal, ~literal])), Trivial);
        }

        ClassAnswer? result = solver.Solve();
        if (result?.Answer.Model is { } model)
        {
            foreach (Literal literal in assumptions)
                model[literal.Variable.Index] = !literal.IsNegative;
        }

        return result;
    }

    private ClassAnswer? Solve()
    {
        if (_residual.FindFalsified() is >= 0 and int falsified)
            return Report(Answer.Unsatisfiable(NewRefuter().FromFalsified(falsified)), Trivial);

        FormulaClasses classes = Classifier.ByShape(_residual, out bool hasClauses);
        if (!hasClauses)
            return Report(Answer.Satisfiable(All(false)), Trivial);
        if ((classes & FormulaClasses.Positive) != 0)
            return Report(Answer.Satisfiable(All(true)), FormulaClasses.Positive);
        if ((classes & FormulaClasses.Negative) != 0)
            return Report(Answer.Satisfiable(All(false)), FormulaClasses.Negative);
        if ((classes & FormulaClasses.Horn) != 0)
            return Report(SolveHorn(ListOccurrences(), All(false)), FormulaClasses.Horn);
        if ((classes & FormulaClasses.DualHorn) != 0)
            return Report(SolveHorn(ListOccurrences(), All(true)), FormulaClasses.DualHorn);
        if ((classes & FormulaClasses.TwoSat) != 0)
            return Report(SolveTwoSat(ListOccurrences()), FormulaClasses.TwoSat);
        return Classifier.FindRenaming(_residual, _meter) is { } renaming
            ? Report(SolveHorn(renaming.Occurrences, renaming.Negated), FormulaClasses.RenamableHorn)
            : null;
    }

    /// <summary>
    /// Propagation leaves two open literals in each clause that it does not satisfy, and <paramref name="phases"/>
    /// falsify at most one literal of any clause.
    /// </summary>
    private Answer SolveHorn(Occurrences occurrences, bool[] phases)
    {
        var propagation = new UnitPropagation(occurrences, new PartialAssignment(VariableCount), _meter);
        int conflict = propagation.Start();
        return conflict == UnitPropagation.NoClause
            ? Answer.Satisfiable(propagation.Assignment.WriteOver(phases))
            : Answer.Unsatisfiable(NewRefuter().FromConflict(propagation, conflict));
    }

    private Answer SolveTwoSat(Occurrences occurrences)
    {
        var assignment = new PartialAssignment(VariableCount);
        var propagation = new UnitPropagation(occurrences, assignment, _meter);
        int conflict = propagation.Start();
        if (conflict != UnitPropagation.NoClause)
            return Answer.Unsatisfiable(NewRefuter().FromConflict(propagation, conflict));

        int units = assignment.Count;
        var search = new PhaseSearch(occurrences, _meter);
        for (int position = 0; position < units; position++)
            search.Fix(assignment[position]);
        if (search.Run(out Variable stuck) is { } model)
            return Answer.Satisfiable(model);
        if (_log is null && !_residual.HasAssumptions)
            return Answer.Unsatisfiable(new ProvenClause([]));

        // The earlier choices satisfied every clause that they touched, so both values fail without them too.
        Refuter refuter = NewRefuter();
        refuter.LearnFailed(stuck.Positive, propagation, propagation.Decide(stuck.Positive));
        assignment.Backtrack(units);
        return Answer.Unsatisfiable(refuter.FromConflict(propagation, propagation.Decide(stuck.Negative)));
    }

    private bool[] All(bool value)
    {
        bool[] values = new bool[VariableCount];
        if (value)
            Array.Fill(values, true);
        return values;
    }

    private Occurrences ListOccurrences() => new(_residual.Take(_residual.Original.Count), _meter);

    private Refuter NewRefuter() => new(_residual, _log, _meter);

    private ClassAnswer Report(Answer answer, FormulaClasses by) => Report(answer, by.Names()[0]);

    private ClassAnswer Report(Answer answer, string method) => new(answer, method, _meter.Ticks);
}
