using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Proofs;

namespace SatCluster.Solver.Jobs.Kinds;

/// <summary>Translates the user's assumptions into the formula's variables, and answers back into the user's.</summary>
internal sealed class UserAssumptions
{
    private readonly Formula _formula;
    private readonly List<int> _distinct = [];

    public UserAssumptions(Formula formula, IReadOnlyList<int> given)
    {
        _formula = formula;
        if (given.Count > 0)
            Literals = Translate(given);
    }

    /// <summary>
    /// Those that the engines see, each once. The others name a variable of no clause, and just hold.
    /// </summary>
    public Literal[] Literals { get; } = [];

    /// <summary>The first assumption whose negation follows it, or 0.</summary>
    public int Contradicted { get; private set; }

    /// <summary>The assumptions whose negations make up the refutation, in the order given.</summary>
    public int[] FailedIn(ProvenClause refutation)
    {
        if (refutation.Literals.Length == 0)
            return [];

        var negated = new HashSet<int>();
        foreach (Literal literal in refutation.Literals)
            negated.Add(_formula.Names.ToDimacs(~literal));

        List<int> failed = _distinct.FindAll(negated.Contains);
        return failed.Count == negated.Count
            ? failed.ToArray()
            : throw new InvalidOperationException("A refutation rests on a literal that was not assumed.");
    }

    /// <summary>
    /// The model in the user's numbers. It is first checked against every clause as read and every assumption.
    /// </summary>
    public Model ToCheckedModel(ReadOnlySpan<bool> values)
    {
        int falsified = _formula.Clauses.FindFalsified(values);
        if (falsified >= 0)
            throw new InvalidOperationException($"The solver's model falsifies clause {falsified + 1}.");

        var trueVariables = new List<int>();
        for (int index = 0; index < _formula.Clauses.VariableCount; index++)
        {
            if (values[index])
                trueVariables.Add(_formula.Names.ToDimacs(new Variable(index).Positive));
        }

        int variableCount = _formula.VariableCount;
        int named = trueVariables.Count;
        foreach (int assumption in _distinct)
        {
            variableCount = Math.Max(variableCount, Math.Abs(assumption));
            if (assumption > 0 && !_formula.Names.TryFromDimacs(assumption, out _))
                trueVariables.Add(assumption);
        }

        if (trueVariables.Count > named)
            trueVariables.Sort();

        var model = new Model(variableCount, trueVariables.ToArray());
        foreach (int assumption in _distinct)
        {
            if (model[Math.Abs(assumption)] != assumption > 0)
                throw new InvalidOperationException($"The solver's model falsifies the assumption {assumption}.");
        }

        return model;
    }

    private Literal[] Translate(IReadOnlyList<int> given)
    {
        var seen = new HashSet<int>();
        var literals = new List<Literal>();
        foreach (int assumption in given)
        {
            if (!seen.Add(assumption))
                continue;

            _distinct.Add(assumption);
            if (Contradicted == 0 && seen.Contains(-assumption))
                Contradicted = -assumption;
            if (_formula.Names.TryFromDimacs(assumption, out Literal literal))
                literals.Add(literal);
        }

        return literals.ToArray();
    }
}
