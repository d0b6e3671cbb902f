using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Input;

namespace SatCluster.Solver.External;

/// <summary>
/// What a solver claims on its <c>s</c> and <c>v</c> lines. Other lines are passed over, and memory does not grow
/// with the output.
/// </summary>
internal sealed class SolverOutput(int variableCount)
{
    private readonly bool[] _hasValue = new bool[variableCount];

    /// <summary>Null if there was no <c>s</c> line.</summary>
    public Verdict? Claim { get; private set; }

    public bool HasModel { get; private set; }

    /// <summary>A variable that the model leaves out is false.</summary>
    public bool[] Values { get; } = new bool[variableCount];

    /// <summary>Why the output makes no sense, or null.</summary>
    public string? Fault { get; private set; }

    /// <summary>Reads to the end even after a fault, lest the solver block on a full pipe.</summary>
    public void Read(Stream output)
    {
        try
        {
            TextInput.Parse(output, "its output", long.MaxValue, ReadLines, CancellationToken.None);
        }
        catch (FormulaException fault)
        {
            Fault = fault.Message;
            output.CopyTo(Stream.Null);
        }
    }

    private SolverOutput ReadLines(Scanner scanner)
    {
        while (scanner.SkipSpace() != Scanner.End)
        {
            if (scanner.TrySkip("s"u8))
                ReadClaim(scanner);
            else if (scanner.TrySkip("v"u8))
                ReadValues(scanner);
            scanner.SkipRestOfLine();
        }

        return this;
    }

    private void ReadClaim(Scanner scanner)
    {
        scanner.SkipBlanks();
        Verdict claim = scanner.TrySkip("SATISFIABLE"u8) ? Verdict.Satisfiable
            : scanner.TrySkip("UNSATISFIABLE"u8) ? Verdict.Unsatisfiable
            : scanner.TrySkip("UNKNOWN"u8) || scanner.TrySkip("INDETERMINATE"u8) ? Verdict.Unknown
            : throw scanner.Error($"expected an answer, found {scanner.QuoteWord()}");
        if (Claim is { } earlier && earlier != claim)
            throw scanner.Error("a second answer contradicts the first");
        Claim = claim;
    }

    private void ReadValues(Scanner scanner)
    {
        HasModel = true;
        while (!Scanner.EndsLine(scanner.SkipBlanks()))
        {
            if (!scanner.TryReadInteger(out int literal))
                throw scanner.Error($"expected a literal of the model, found {scanner.QuoteWord()}");

            // A solver may print variables that it added.
            int index = Math.Abs(literal) - 1;
            if (index < 0 || index >= Values.Length)
                continue;
            if (_hasValue[index] && Values[index] != literal > 0)
                throw scanner.Error($"the model has both {-literal} and {literal}");
            _hasValue[index] = true;
            Values[index] = literal > 0;
        }
    }
}
