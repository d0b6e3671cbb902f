using System.Globalization;
using System.Text;
using SatCluster.Solver.Formulas.Clauses;

namespace SatCluster.Solver.Formulas.Models;

/// <summary>Whether a model holds.</summary>
/// <param name="Reason">Why it does not, or null if it does.</param>
internal sealed record ModelVerdict(string? Reason)
{
    public bool Holds => Reason is null;
}

/// <summary>Checks a model, in the user's numbering, against the clauses as they were read.</summary>
internal static class ModelChecker
{
    private const int LiteralsShown = 12;

    /// <summary>
    /// A model may leave variables out, but it must list a literal of every clause, and every assumption.
    /// </summary>
    public static ModelVerdict Check(
        Formula formula,
        ReadOnlySpan<int> model,
        ReadOnlySpan<int> assumptions,
        CancellationToken cancellation = default)
    {
        var listed = new ListedLiterals(formula.Names);
        foreach (int literal in model)
        {
            cancellation.ThrowIfCancellationRequested();
            if (listed.Contains(-literal))
                return new ModelVerdict($"the model contradicts itself: it has both {-literal} and {literal}");
            listed.Add(literal);
        }

        foreach (int literal in assumptions)
        {
            if (!listed.Contains(literal))
            {
                string failure = listed.Contains(-literal) ? "is false in the model" : "has no value in the model";
                return new ModelVerdict($"the assumption {literal} {failure}");
            }
        }

        for (int index = 0; index < formula.ClauseCount; index++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (!listed.ContainsAny(formula.Clauses[index]))
                return new ModelVerdict(Explain(formula, index, listed));
        }

        return new ModelVerdict(Reason: null);
    }

    private static string Explain(Formula formula, int index, ListedLiterals listed)
    {
        ReadOnlySpan<Literal> clause = formula.Clauses[index];
        if (clause.IsEmpty)
            return $"clause {index + 1} is empty, so nothing satisfies it";

        var shown = new StringBuilder();
        foreach (Literal literal in clause[..Math.Min(clause.Length, LiteralsShown)])
            shown.Append(CultureInfo.InvariantCulture, $"{formula.Names.ToDimacs(literal)} ");
        if (clause.Length > LiteralsShown)
            shown.Append("...");
        string name = $"clause {index + 1} ({shown.ToString().TrimEnd()})";
        foreach (Literal literal in clause)
        {
            int dimacs = formula.Names.ToDimacs(literal);
            if (!listed.Contains(-dimacs))
                return $"{name} has no true literal: the model gives variable {Math.Abs(dimacs)} no value";
        }

        return $"{name} is false in the model";
    }

    /// <summary>A set of DIMACS literals whose size does not depend on how large their numbers are.</summary>
    private sealed class ListedLiterals(VariableNames names)
    {
        private readonly bool[] _named = new bool[2 * names.Count];
        private readonly HashSet<int> _unnamed = [];

        public void Add(int dimacs)
        {
            if (names.TryFromDimacs(dimacs, out Literal literal))
                _named[literal.Code] = true;
            else
                _unnamed.Add(dimacs);
        }

        public bool Contains(int dimacs) =>
            names.TryFromDimacs(dimacs, out Literal literal) ? _named[literal.Code] : _unnamed.Contains(dimacs);

        public bool ContainsAny(ReadOnlySpan<Literal> clause)
        {
            foreach (Literal literal in clause)
            {
                if (_named[literal.Code])
                    return true;
            }

            return false;
        }
    }
}
