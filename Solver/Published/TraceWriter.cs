using System.Text;
using SatCluster.Solver.Formulas.Clauses;

namespace SatCluster.Solver.Published;

/// <summary>Writes a procedure's trace as DIMACS comments, in the user's variable numbers.</summary>
internal sealed class TraceWriter(TextWriter output, VariableNames names)
{
    // Indenting without bound would make the trace of a deep search quadratic in size.
    private const int DeepestIndent = 24;

    /// <summary>How far the next lines are indented.</summary>
    public int Depth { get; set; }

    public void Say(string step)
    {
        output.Write("c ".PadRight(2 + (2 * Math.Min(Depth, DeepestIndent))));
        output.Write(step);
        output.Write('\n');
    }

    public void SayUnit(Literal unit, ReadOnlySpan<Literal> clause) =>
        Say($"unit {Name(unit)}: all that is left of {Clause(clause)}");

    public void SayPure(Literal pure) => Say($"pure {Name(pure)}: no open clause has {Name(~pure)}");

    public void SayConflict(ReadOnlySpan<Literal> clause) => Say($"conflict: nothing is left of {Clause(clause)}");

    public int Name(Literal literal) => names.ToDimacs(literal);

    public string Clause(ReadOnlySpan<Literal> literals) => $"({Join(literals)})";

    public string Assignment(ReadOnlySpan<Literal> literals) => $"{{{Join(literals)}}}";

    private string Join(ReadOnlySpan<Literal> literals)
    {
        var text = new StringBuilder();
        foreach (Literal literal in literals)
            text.Append(text.Length > 0 ? " " : "").Append(Name(literal));
        return text.ToString();
    }
}
