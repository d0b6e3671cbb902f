using System.Buffers.Binary;
using System.Numerics;
using System.Text;
using SatCluster.Solver.Formulas.Input;
using SatCluster.Solver.Proofs.Checking.Shared;

namespace SatCluster.Solver.Proofs.Checking.Reading;

/// <summary>
/// Reads text. The first step tells the format: it is LRAT if a "d" follows a number, or if the line goes on with a
/// number after the clause's 0.
/// </summary>
internal sealed class TextStepReader : StepReader
{
    private const int MaxWordLength = 32;
    private const int NumbersPerRun = 256;
    private const int End = -1;

    private readonly InputBuffer _input;
    private long _line = 1;
    private bool _formatKnown;

    public TextStepReader(InputBuffer input, ProofGoal goal)
        : base(goal)
    {
        _input = input;
        Format = ProofFormat.Drat;
        if (input.Peek(3).StartsWith(Encoding.UTF8.Preamble))
            input.Skip(3);
    }

    public override bool MoveNext()
    {
        int first = SkipToWord();
        if (first == End)
            return false;

        Position = _line;
        Numbers.Count = 0;
        IsDeletion = first == 'd' && Format == ProofFormat.Drat;
        if (IsDeletion)
        {
            _input.Skip(1);
            ReadList();
        }
        else
        {
            long number = ReadNumber();
            if (TryReadLratDeletion())
                return true;
            if (number != 0)
            {
                Numbers.Add(number);
                ReadList();
            }

            if (!_formatKnown && number > 0 && NumberFollowsOnLine())
                Format = ProofFormat.Lrat;
        }

        _formatKnown = true;
        TakeClause(hasId: Format == ProofFormat.Lrat);
        if (Format == ProofFormat.Lrat)
        {
            Numbers.Count = 0;
            ReadList();
        }

        return true;
    }

    /// <summary>
    /// Reads numbers of up to seven digits that a space follows, which is nearly all of a proof, eight bytes at a
    /// time. It stops before a 0 or anything else, and returns the bytes used.
    /// </summary>
    private static int ReadPlainNumbers(ReadOnlySpan<byte> text, Span<long> numbers, out int count)
    {
        int position = 0;
        int index = 0;
        for (; index < numbers.Length && position < text.Length - sizeof(ulong); index++)
        {
            int negative = text[position] == '-' ? 1 : 0;
            ulong word = BinaryPrimitives.ReadUInt64LittleEndian(text.Slice(position + negative, sizeof(ulong)));
            ulong digits = word ^ 0x3030_3030_3030_3030;
            ulong others = ((digits + 0x7676_7676_7676_7676) | digits) & 0x8080_8080_8080_8080;
            int bits = BitOperations.TrailingZeroCount(others) & ~7;
            if (bits is 0 or 64 || (byte)(word >> bits) != ' ')
                break;

            // Neighbours join: digits to pairs, pairs to fours, fours to the number.
            digits <<= 64 - bits;
            digits = ((digits * 10) + (digits >> 8)) & 0x00FF_00FF_00FF_00FF;
            digits = ((digits * 100) + (digits >> 16)) & 0x0000_FFFF_0000_FFFF;
            long size = (uint)((digits * 10_000) + (digits >> 32));
            if (size == 0)
                break;

            numbers[index] = (size ^ -negative) + negative;
            position += negative + (bits >> 3) + 1;
        }

        count = index;
        return position;
    }

    private static bool IsSpace(int character) => character is ' ' or (>= '\t' and <= '\r');

    private bool TryReadLratDeletion()
    {
        if ((_formatKnown && Format != ProofFormat.Lrat) || SkipBlanks() != 'd')
            return false;

        _input.Skip(1);
        (Format, _formatKnown, IsDeletion) = (ProofFormat.Lrat, true, true);
        ReadList();
        return true;
    }

    private bool NumberFollowsOnLine() => SkipBlanks() is '-' or (>= '0' and <= '9');

    /// <summary>Appends the numbers up to the next 0.</summary>
    private void ReadList()
    {
        while (true)
        {
            SkipBlanks();
            _input.Skip(ReadPlainNumbers(_input.Peek(), Numbers.Reserve(NumbersPerRun), out int count));
            Numbers.Count += count;
            if (SkipToWord() == End)
                throw CutOff();

            long number = ReadNumber();
            if (number == 0)
                return;
            Numbers.Add(number);
        }
    }

    private long ReadNumber()
    {
        ReadOnlySpan<byte> text = _input.Peek(MaxWordLength);
        int start = text[0] == '-' ? 1 : 0;
        int end = start;
        long size = 0;
        for (; end < text.Length && end < MaxWordLength && char.IsAsciiDigit((char)text[end]); end++)
        {
            int digit = text[end] - '0';
            if (size >= long.MaxValue / 10 && (size > long.MaxValue / 10 || digit > long.MaxValue % 10))
                throw NotANumber(text, "is too large");
            size = (size * 10) + digit;
        }

        if (end == text.Length && end == start)
            throw CutOff();
        if (end == start || end == MaxWordLength || (end < text.Length && !IsSpace(text[end])))
            throw NotANumber(text, "is not a number");
        _input.Skip(end);
        return start == 0 ? size : -size;
    }

    private InvalidDataException NotANumber(ReadOnlySpan<byte> text, string fault)
    {
        int length = 0;
        while (length < Math.Min(text.Length, MaxWordLength) && !IsSpace(text[length]))
            length++;
        return new InvalidDataException(Describe(_line, $"'{Encoding.UTF8.GetString(text[..length])}' {fault}"));
    }

    private int Next() => _input.Peek() is [byte next, ..] ? next : End;

    private int SkipBlanks()
    {
        while (Next() is ' ' or '\t')
            _input.Skip(1);
        return Next();
    }

    /// <summary>Moves past space and comments, and returns the byte that follows.</summary>
    private int SkipToWord()
    {
        bool inComment = false;
        for (int previous = End; ;)
        {
            int next = Next();
            if (next is '\r' or '\n')
            {
                _line += next == '\n' && previous == '\r' ? 0 : 1;
                inComment = false;
            }
            else if (next == End || !(inComment || next == 'c' || IsSpace(next)))
            {
                return next;
            }

            inComment |= next == 'c';
            _input.Skip(1);
            previous = next;
        }
    }
}
