using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Formulas.Input;

namespace SatCluster.Solver.Formulas.Parsing;

/// <summary>
/// Reads lines of the form <c>a LITERALS 0</c> to the end: the tail of iCNF, or a file of cubes alone.
/// </summary>
internal static class CubeReader
{
    /// <exception cref="FormulaException">The stream cannot be read, or holds anything but cubes.</exception>
    public static ClauseSet ReadFile(Stream stream, string name, ReadOptions options, CancellationToken cancellation) =>
        TextInput.Parse(stream, name, options.MaxBytes, scanner => ReadAlone(scanner, options), cancellation);

    /// <param name="scanner">Stands before the first cube.</param>
    /// <param name="options">Its limit on variables applies.</param>
    /// <param name="onClause">Why a clause cannot stand here.</param>
    public static ClauseSet Read(Scanner scanner, ReadOptions options, string onClause)
    {
        var cubes = new ClauseBuffer(options.Budget);
        while (scanner.SkipToWord() != Scanner.End)
        {
            if (!scanner.TrySkip("a"u8))
            {
                throw scanner.Error(
                    scanner.TryReadInteger(out _) ? onClause : $"expected 'a' and a cube, found {scanner.QuoteWord()}");
            }

            while (ReadLiteral(scanner, options) is not 0 and int literal)
                cubes.Add(literal);
            cubes.EndClause();
        }

        return cubes.ToClauseSet();
    }

    private static ClauseSet ReadAlone(Scanner scanner, ReadOptions options)
    {
        if (scanner.SkipToWord() != Scanner.End && scanner.TrySkip("p"u8))
            scanner.SkipRestOfLine();

        ClauseSet cubes = Read(scanner, options, "expected only cubes, 'a LITERALS 0', but this is a clause");
        return cubes.Count > 0 ? cubes : throw scanner.Error("the file holds no cube");
    }

    /// <summary>
    /// A cube without its 0 is an error: with no count in the header, nothing else shows a cut-off file.
    /// </summary>
    private static int ReadLiteral(Scanner scanner, ReadOptions options)
    {
        long line = scanner.Line;
        if (scanner.SkipToWord() == Scanner.End)
        {
            scanner.Line = line;
            throw scanner.Error("the last cube does not end with 0; the file may be cut off");
        }

        if (!scanner.TryReadInteger(out int literal))
            throw scanner.Error($"expected a literal or the 0 that ends the cube, found {scanner.QuoteWord()}");

        int variable = Math.Abs(literal);
        return variable <= options.MaxVariables
            ? literal
            : throw scanner.Error($"variable {variable} is beyond the limit of {options.MaxVariables} variables");
    }
}
