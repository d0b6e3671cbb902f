using SatCluster.Solver.Formulas.Input;

namespace SatCluster.Solver.Formulas.Models;

/// <summary>
/// Reads the literals of one model: competition output, bare literals, MiniSat's result file, or a JSON result row.
/// </summary>
internal sealed class ModelReader
{
    private readonly Scanner _scanner;
    private readonly List<int> _literals = [];
    private bool _isPresent;
    private bool _isClosed;

    private ModelReader(Scanner scanner) => _scanner = scanner;

    /// <exception cref="FormulaException">The file cannot be read, or holds no model.</exception>
    public static int[] Read(string path, ReadOptions? options = null, CancellationToken cancellation = default)
    {
        using FileStream file = InputFile.Open(path);
        return Read(file, path, options, cancellation);
    }

    /// <summary>Reads a stream that errors call <paramref name="name"/>, and leaves it open.</summary>
    /// <exception cref="FormulaException">The stream cannot be read, or holds no model.</exception>
    public static int[] Read(
        Stream stream, string name, ReadOptions? options = null, CancellationToken cancellation = default) =>
        TextInput.Parse(stream, name, (options ?? ReadOptions.Default).MaxBytes, Parse, cancellation);

    private static int[] Parse(Scanner scanner) =>
        scanner.SkipToWord() is '{' or '[' ? JsonModel.Read(scanner) : new ModelReader(scanner).ReadText();

    private int[] ReadText()
    {
        while (_scanner.SkipToWord() != Scanner.End)
        {
            if (_scanner.TryReadInteger(out int literal))
                Add(literal);
            else if (_scanner.TrySkip("v"u8))
                _isPresent = true;
            else
                ReadStatus();
        }

        return _isPresent ? _literals.ToArray() : throw _scanner.Error("the file holds no model");
    }

    private void Add(int literal)
    {
        if (_isClosed)
            throw _scanner.Error("more follows the 0 that ends the model; the file must hold one model");

        _isPresent = true;
        _isClosed = literal == 0;
        if (!_isClosed)
            _literals.Add(literal);
    }

    private void ReadStatus()
    {
        if (_scanner.TrySkip("s"u8))
            _scanner.SkipBlanks();
        if (_scanner.TrySkip("SATISFIABLE"u8) || _scanner.TrySkip("SAT"u8))
            return;

        string word = _scanner.QuoteWord();
        if (word.ToUpperInvariant() is "'UNSATISFIABLE'" or "'UNSAT'" or "'UNKNOWN'" or "'INDET'" or "'INDETERMINATE'")
            throw _scanner.Error($"the file holds no model: the solver answered {word}");
        throw _scanner.Error(word is "'p'" or "'P'"
            ? "this looks like a formula, not a model"
            : $"expected a literal of the model, found {word}");
    }
}
