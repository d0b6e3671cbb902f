using SatCluster.Solver.Enumeration.Regions;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Clauses;

namespace SatCluster.Solver.Enumeration;

/// <summary>A formula under assumptions and a projection, put from the user's numbers into dense variables.</summary>
internal sealed class Selection
{
    /// <summary>The most variables in a listed model. Each takes memory, even if no clause names it.</summary>
    public const int MostListed = 1 << 24;

    private readonly Formula _formula;

    // The variables that are assumed or listed, but have no dense name in the formula.
    private readonly Dictionary<int, Variable> _added = [];

    /// <exception cref="ArgumentException">A variable is named that the formula lacks.</exception>
    public Selection(
        Formula formula,
        IReadOnlyList<int> assumptions,
        IReadOnlyList<int>? projected,
        bool isCount,
        CancellationToken cancellation)
    {
        _formula = formula;
        Check(formula, assumptions, projected);
        Literal[] units = [.. assumptions.Select(literal => Name(Math.Abs(literal)).WithValue(literal > 0))];
        int[]? projection = projected is null ? null : [.. projected.Order().Distinct()];
        int wanted = projection?.Length ?? formula.VariableCount;
        if (!isCount && wanted > MostListed)
            throw new ArgumentException($"a model of {wanted} variables is too long to list; --project picks some");

        Numbers = isCount ? [] : projection ?? [.. Enumerable.Range(1, wanted)];
        Variable[] shown = isCount ? [.. Counted(projection)] : Array.ConvertAll(Numbers, Name);
        FreeVariables = wanted - shown.Length;
        Problem = new EnumerationProblem(WithUnits(units, cancellation), shown, isCount);
    }

    public EnumerationProblem Problem { get; }

    /// <summary>For a listing, the user's number of each shown variable, ascending.</summary>
    public int[] Numbers { get; }

    /// <summary>How many variables a count leaves out of the problem, because each just doubles it.</summary>
    public int FreeVariables { get; }

    /// <summary>The user's name for a literal of the problem.</summary>
    public int ToDimacs(Literal literal) => literal.Variable.Index < _formula.Clauses.VariableCount
        ? _formula.Names.ToDimacs(literal)
        : _added.First(added => added.Value == literal.Variable).Key * (literal.IsNegative ? -1 : 1);

    /// <exception cref="ArgumentException">A variable is named that the formula lacks.</exception>
    public static void Check(Formula formula, IReadOnlyList<int> assumptions, IReadOnlyList<int>? projected)
    {
        RequireKnown(formula, assumptions, "assumed");
        RequireKnown(formula, projected ?? [], "projected");
    }

    private static void RequireKnown(Formula formula, IReadOnlyList<int> literals, string role)
    {
        foreach (int literal in literals)
        {
            if (literal == 0 || Math.Abs((long)literal) > formula.VariableCount)
            {
                throw new ArgumentException(
                    $"variable {Math.Abs((long)literal)} is {role}, but the formula has {formula.VariableCount}");
            }
        }
    }

    private IEnumerable<Variable> Counted(int[]? projection) => projection is null
        ? Enumerable.Range(0, _formula.Clauses.VariableCount + _added.Count).Select(index => new Variable(index))
        : projection.Where(number => _formula.Names.TryFromDimacs(number, out _) || _added.ContainsKey(number))
            .Select(Name);

    private Variable Name(int number)
    {
        if (_formula.Names.TryFromDimacs(number, out Literal literal))
            return literal.Variable;

        _added.TryAdd(number, new Variable(_formula.Clauses.VariableCount + _added.Count));
        return _added[number];
    }

    private ClauseSet WithUnits(Literal[] units, CancellationToken cancellation)
    {
        ClauseSet clauses = _formula.Clauses;
        if (units.Length == 0 && _added.Count == 0)
            return clauses;

        var builder = new ClauseSetBuilder(false, clauses.Count + units.Length, clauses.LiteralCount + units.Length);
        for (int index = 0; index < clauses.Count; index++)
        {
            cancellation.ThrowIfCancellationRequested();
            builder.Add(clauses[index]);
        }

        foreach (Literal unit in units)
            builder.Add([unit]);
        return builder.Build(clauses.VariableCount + _added.Count);
    }
}
