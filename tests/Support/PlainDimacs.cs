using SatCluster.Solver.Formulas.Clauses;

namespace SatCluster.Support;

/// <summary>Writes generated clauses exactly as they are, without the product's writer.</summary>
internal static class PlainDimacs
{
    public static void Write(TextWriter writer, ClauseSet clauses)
    {
        writer.Write($"p cnf {clauses.VariableCount} {clauses.Count}\n");
        for (int index = 0; index < clauses.Count; index++)
        {
            foreach (Literal literal in clauses[index])
            {
                writer.Write(literal.ToNumber());
                writer.Write(' ');
            }

            writer.Write("0\n");
        }
    }

    public static string ToText(ClauseSet clauses)
    {
        using var writer = new StringWriter();
        Write(writer, clauses);
        return writer.ToString();
    }
}
