using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Formulas.Input;

namespace SatCluster.Solver.Formulas.Parsing;

/// <summary>Reads DIMACS CNF or iCNF. It never drops or invents a clause in silence; see docs/formats.md.</summary>
internal sealed class DimacsReader(Scanner scanner, ReadOptions options)
{
    private readonly ClauseBuffer _clauses = new(options.Budget);
    private readonly List<string> _warnings = [];
    private bool _hasHeader;
    private bool _isIncremental;
    private int _declaredVariables;
    private int _declaredClauses;

    /// <summary>The largest variable that needs neither a warning nor an error.</summary>
    private int _expectedVariables = options.MaxVariables;

    /// <summary>The line of the latest word outside a comment.</summary>
    private long _lastLine;

    public DimacsContent Read()
    {
        // A tar archive may start with a name that reads as a comment.
        if (ForeignFormats.IsTar(scanner.Input.Peek(ForeignFormats.TarHeaderLength)))
            throw Unexpected("a formula");

        ReadHeader();
        ReadClauses();
        ClauseSet? cubes = _isIncremental ? ReadCubes() : null;
        scanner.Line = _lastLine;
        CheckEnding();
        return new DimacsContent(_clauses, _declaredVariables, cubes, _warnings);
    }

    private void ReadHeader()
    {
        int next = scanner.SkipToWord();
        _lastLine = scanner.Line;
        if (next == '%')
            throw Unexpected("the header or a literal");
        if (next == Scanner.End)
            throw scanner.Error(scanner.Input.Position == 0 ? "the file is empty" : "no header and no clauses");

        _hasHeader = scanner.TrySkip("p"u8);
        if (!_hasHeader)
            return;

        scanner.SkipBlanks();
        _isIncremental = scanner.TrySkip("inccnf"u8) || scanner.TrySkip("icnf"u8);
        if (!_isIncremental)
            ReadCounts();

        next = scanner.SkipBlanks();
        if (!Scanner.EndsLine(next) && !Scanner.IsComment(next))
            throw BadHeader("the end of the line");
    }

    private void ReadCounts()
    {
        if (!scanner.TrySkip("cnf"u8))
            throw Foreign(ForeignFormats.FromHeader(scanner)) ?? BadHeader("'cnf'");

        _expectedVariables = _declaredVariables = ReadCount("the number of variables");
        if (_declaredVariables > options.MaxVariables)
            throw scanner.Error($"{_declaredVariables} variables declared, but the limit is {options.MaxVariables}");

        _declaredClauses = ReadCount("the number of clauses");
    }

    private int ReadCount(string what) =>
        scanner.SkipBlanks() is '+' or (>= '0' and <= '9') && scanner.TryReadInteger(out int count)
            ? count
            : throw BadHeader(what);

    private void ReadClauses()
    {
        int next;
        while ((next = scanner.SkipToWord()) is not (Scanner.End or '%') && !(_isIncremental && next is ('a' or 'A')))
        {
            _lastLine = scanner.Line;
            if (!scanner.TryReadInteger(out int literal))
                throw Unexpected(_hasHeader || _clauses.LiteralCount > 0 ? "a literal" : "the header or a literal");
            if (!_hasHeader && _warnings.Count == 0)
                Tolerate("the header 'p cnf VARIABLES CLAUSES' is missing");

            Add(literal);
            PlainClauses.Read(scanner, _clauses, _expectedVariables);
            _lastLine = scanner.Line;
        }

        if (next == '%')
            ReadSatlibTrailer();
    }

    private ClauseSet ReadCubes() => _clauses.HasOpenClause && scanner.SkipToWord() != Scanner.End
        ? throw scanner.Error("the clause before the first cube does not end with 0")
        : CubeReader.Read(scanner, options, "a clause follows a cube, but all clauses must come first");

    private void Add(int literal)
    {
        int variable = Math.Abs(literal);
        if (variable > options.MaxVariables)
            throw scanner.Error($"variable {variable} is beyond the limit of {options.MaxVariables} variables");
        if (variable > _expectedVariables)
        {
            Tolerate($"variable {variable} is beyond the {_declaredVariables} that the header declares");
            _expectedVariables = options.MaxVariables;
        }

        if (literal == 0)
            _clauses.EndClause();
        else
            _clauses.Add(literal);
    }

    private void ReadSatlibTrailer()
    {
        scanner.Input.Skip(1);
        while (scanner.SkipToWord() != Scanner.End)
        {
            if (!scanner.TrySkip("0"u8))
                throw scanner.Error($"'%' ends the formula, but {scanner.QuoteWord()} follows it");
        }
    }

    private void CheckEnding()
    {
        bool isOpen = _clauses.HasOpenClause;
        if (isOpen)
            _clauses.EndClause();

        if (_hasHeader && !_isIncremental)
            CheckClauseCount();
        else if (!_hasHeader && _clauses.EndsWithEmptyClause)
            Warn("with no header to count by, the lone 0 at the end is read as the empty clause");

        if (isOpen)
            Tolerate("the last clause does not end with 0");
    }

    private void CheckClauseCount()
    {
        int read = _clauses.Count;
        while (_clauses.Count > _declaredClauses && _clauses.EndsWithEmptyClause)
            _clauses.RemoveLastClause();
        if (_clauses.Count < read)
            Warn($"ignored a lone 0 at the end, beyond the {_declaredClauses} clauses that the header declares");
        if (_clauses.Count == _declaredClauses)
            return;

        string counts = $"the header declares {_declaredClauses} clauses, but the file has {_clauses.Count}";
        if (_clauses.Count > _declaredClauses)
            Tolerate(counts);
        else if (options.Relaxed)
            Warn(counts);
        else
            throw scanner.Error($"{counts}; it may be cut off (--relaxed accepts it as it is)");
    }

    private void Tolerate(string flaw)
    {
        if (options.Strict)
            throw scanner.Error($"{flaw} (an error under --strict)");
        Warn(flaw);
    }

    private void Warn(string flaw) => _warnings.Add(scanner.Warning(flaw));

    private FormulaException BadHeader(string expected) => scanner.Error(
        $"the header is not '{(_isIncremental ? "p inccnf" : "p cnf VARIABLES CLAUSES")}': " +
        $"expected {expected}, found {scanner.QuoteWord()}");

    private FormulaException? Foreign(string? format) =>
        format is null ? null : scanner.Error($"this looks like {format}, not DIMACS CNF");

    private FormulaException Unexpected(string expected)
    {
        bool atStart = !_hasHeader && _clauses.LiteralCount == 0;
        string word = scanner.QuoteWord();
        ReadOnlySpan<byte> text = scanner.Input.Peek(ForeignFormats.TarHeaderLength);
        if (Foreign(ForeignFormats.FromText(text, atStart)) is { } foreign)
            return foreign;
        if (scanner.TrySkip("p"u8))
            return scanner.Error(_hasHeader ? "a second header in one file" : "the header comes after clauses");
        return scanner.Error($"expected {expected}, found {word}");
    }
}
