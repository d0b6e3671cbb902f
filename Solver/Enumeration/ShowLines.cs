using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Input;

namespace SatCluster.Solver.Enumeration;

/// <summary>Reads a formula along with the projection in its <c>c p show 1 2 0</c> comments.</summary>
internal sealed class ShowLines
{
    private List<int>? _variables;

    /// <summary>The variables of all such lines, or null if there was none.</summary>
    public int[]? Variables => _variables?.ToArray();

    /// <summary>Whether a <c>c p weight</c> line asked for a weighted count.</summary>
    public bool HasWeights { get; private set; }

    public string? Warning => HasWeights ? "the 'c p weight' lines are ignored: every model counts once" : null;

    /// <exception cref="FormulaException">The stream holds no formula, or a line is malformed.</exception>
    public Formula Read(Stream stream, string name, ReadOptions options, CancellationToken cancellation)
    {
        return TextInput.Parse(stream, name, options.MaxBytes, Parse, cancellation);

        Formula Parse(Scanner scanner)
        {
            scanner.OnComment = () => ReadComment(scanner);
            return Formula.Read(scanner, options, cancellation);
        }
    }

    private static bool TrySkip(Scanner scanner, ReadOnlySpan<byte> word)
    {
        scanner.SkipBlanks();
        return scanner.TrySkip(word);
    }

    private void ReadComment(Scanner scanner)
    {
        if (!TrySkip(scanner, "c"u8) || !TrySkip(scanner, "p"u8))
            return;

        if (TrySkip(scanner, "show"u8))
            ReadVariables(scanner, _variables ??= []);
        else
            HasWeights |= TrySkip(scanner, "weight"u8);
    }

    private static void ReadVariables(Scanner scanner, List<int> variables)
    {
        while (scanner.SkipBlanks() is var next && !Scanner.EndsLine(next) && !Scanner.IsComment(next))
        {
            if (next is not ('+' or (>= '0' and <= '9')) || !scanner.TryReadInteger(out int variable))
                throw scanner.Error($"'c p show' takes variables, not {scanner.QuoteWord()}");
            if (variable != 0)
                variables.Add(variable);
        }
    }
}
