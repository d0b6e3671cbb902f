using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace SatCluster.Solver.Formulas.Input;

/// <summary>
/// Reads the words and numbers of DIMACS-like text, and counts its lines. LF, CRLF and CR end a line.
/// </summary>
internal sealed class Scanner(InputBuffer input, string name, DecompressingStream? archive = null)
{
    public const int End = -1;
    public const byte ControlZ = 0x1A;

    private const int MaxWordLength = 32;

    // A line that is kept becomes text, and then a string for each word.
    private const int BytesPerKeptByte = 32;

    private ArrayBufferWriter<byte>? _line;

    public InputBuffer Input => input;

    public long Line { get; set; } = 1;

    /// <summary>Called at the start of each comment. It may read on, but not past the end of the line.</summary>
    public Action? OnComment { get; set; }

    /// <summary>Whether a spreadsheet's commas, semicolons and quotes count as blanks.</summary>
    public bool SplitsCells { get; set; }

    /// <summary>Pays for the lines that are read as text, and for the archive's window.</summary>
    public ReadingBudget? Budget
    {
        get;
        set
        {
            field = value;
            archive?.Budget = value;
        }
    }

    public static bool IsComment(int next) => next is 'c' or 'C';

    public static bool EndsLine(int next) => next is '\n' or '\r' or ControlZ or End;

    /// <summary>Moves past blanks within the line, and returns the next byte or <see cref="End"/>.</summary>
    public int SkipBlanks()
    {
        while (true)
        {
            ReadOnlySpan<byte> text = input.Peek(3);
            int length = BlankLength(text);
            if (length == 0)
                return text.IsEmpty ? End : text[0];
            input.Skip(length);
        }
    }

    /// <summary>Moves past blanks and line ends, and returns the next byte or <see cref="End"/>.</summary>
    public int SkipSpace()
    {
        int next;
        while ((next = SkipBlanks()) is '\n' or '\r')
            TrySkipLineEnd();
        return next;
    }

    public bool TrySkipLineEnd()
    {
        ReadOnlySpan<byte> text = input.Peek(2);
        if (text is not [(byte)'\n' or (byte)'\r', ..])
            return false;

        input.Skip(text is [(byte)'\r', (byte)'\n', ..] ? 2 : 1);
        Line++;
        return true;
    }

    /// <summary>Moves past space and comments, and returns the next byte or <see cref="End"/>.</summary>
    public int SkipToWord()
    {
        int next;
        while (IsComment(next = SkipSpace()))
        {
            OnComment?.Invoke();
            SkipRestOfLine();
        }

        if (next != ControlZ)
            return next;

        while ((next = SkipSpace()) == ControlZ)
            input.Skip(1);
        return next == End ? End : throw Error("text follows the end-of-file mark (Ctrl-Z)");
    }

    /// <summary>The bytes up to the line's end, valid until the next call.</summary>
    public ReadOnlySpan<byte> ReadRestOfLine()
    {
        (_line ??= new()).ResetWrittenCount();
        for (int end = -1; end < 0 && input.Peek() is { IsEmpty: false } text;)
        {
            end = text.IndexOfAny((byte)'\n', (byte)'\r');
            Budget?.Spend(BytesPerKeptByte * (end < 0 ? text.Length : end + 1));
            _line.Write(end < 0 ? text : text[..end]);
            input.Skip(end < 0 ? text.Length : end);
        }

        return _line.WrittenSpan;
    }

    /// <summary>The rest of the line as UTF-8, or as Latin-1 if it cannot be that.</summary>
    public string ReadText()
    {
        ReadOnlySpan<byte> bytes = ReadRestOfLine();
        return (Utf8.IsValid(bytes) ? Encoding.UTF8 : Encoding.Latin1).GetString(bytes);
    }

    public void SkipRestOfLine()
    {
        for (ReadOnlySpan<byte> text = input.Peek(); !text.IsEmpty; text = input.Peek())
        {
            int end = text.IndexOfAny((byte)'\n', (byte)'\r');
            input.Skip(end < 0 ? text.Length : end);
            if (end >= 0)
                return;
        }
    }

    /// <summary>Moves past the next word if it is <paramref name="word"/>, in either case.</summary>
    public bool TrySkip(ReadOnlySpan<byte> word)
    {
        ReadOnlySpan<byte> next = PeekWord();
        if (next.Length != word.Length)
            return false;
        for (int index = 0; index < word.Length; index++)
        {
            bool isOtherCase = char.IsAsciiLetter((char)next[index]) && (next[index] ^ 0x20) == word[index];
            if (next[index] != word[index] && !isOtherCase)
                return false;
        }

        input.Skip(word.Length);
        return true;
    }

    /// <summary>Reads the next word if it is an integer. A comment may follow it without a blank.</summary>
    /// <exception cref="FormulaException">The integer does not fit in 32 bits.</exception>
    public bool TryReadInteger(out int value)
    {
        value = 0;
        ReadOnlySpan<byte> word = PeekWord();
        int start = word switch { [(byte)'-' or (byte)'+', ..] => 1, [0xE2, 0x88, 0x92, ..] => 3, _ => 0 };
        bool isNegative = start > 0 && word[0] != '+';
        int end = start;
        long magnitude = 0;
        for (; end < word.Length && char.IsAsciiDigit((char)word[end]); end++)
        {
            magnitude = (magnitude * 10) + (word[end] - '0');
            if (magnitude > int.MaxValue || end == MaxWordLength - 1)
                throw Error($"the number {QuoteWord()} is too large");
        }

        if (end == start || (end < word.Length && !IsComment(word[end])) || (isNegative && magnitude == 0))
            return false;

        input.Skip(end);
        value = (int)(isNegative ? -magnitude : magnitude);
        return true;
    }

    /// <summary>The next word as a message shows it.</summary>
    public string QuoteWord()
    {
        ReadOnlySpan<byte> word = PeekWord();
        return word.IsEmpty
            ? "the end of the line"
            : $"'{Encoding.UTF8.GetString(word)}{(word.Length == MaxWordLength ? "..." : "")}'";
    }

    public FormulaException Error(string cause) => new(name, Line, cause);

    public string Warning(string cause) => FormulaException.Describe(name, Line, cause);

    private ReadOnlySpan<byte> PeekWord()
    {
        ReadOnlySpan<byte> text = input.Peek(MaxWordLength + 3);
        int limit = Math.Min(text.Length, MaxWordLength);
        int length = 0;
        while (length < limit && !EndsLine(text[length]) && BlankLength(text[length..]) == 0)
            length++;
        return text[..length];
    }

    private int BlankLength(ReadOnlySpan<byte> text) => text switch
    {
        [(byte)' ' or (byte)'\t' or (byte)'\v' or (byte)'\f', ..] => 1,
        [(byte)',' or (byte)';' or (byte)'"', ..] when SplitsCells => 1,
        [0xA0, ..] => 1, // the no-break space of Latin-1
        [0xC2, 0xA0, ..] => 2,
        [0xE2, 0x80, (>= 0x80 and <= 0x8A) or 0xAF, ..] or [0xE3, 0x80, 0x80, ..] => 3, // typographic spaces
        [0xEF, 0xBB, 0xBF, ..] => 3, // a byte-order mark, which joining files leaves in the middle
        _ => 0,
    };
}
