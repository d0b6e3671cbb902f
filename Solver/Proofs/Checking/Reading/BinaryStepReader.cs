using SatCluster.Solver.Formulas.Input;
using SatCluster.Solver.Proofs.Checking.Shared;

namespace SatCluster.Solver.Proofs.Checking.Reading;

/// <summary>
/// Reads binary steps: 'a' or 'd', then lists that end in 0. A number is twice its size plus its sign, in groups of
/// seven bits, lowest first; the top bit of a byte says that another follows.
/// </summary>
internal sealed class BinaryStepReader : StepReader
{
    private const int MaxNumberBytes = 10;

    private readonly InputBuffer _input;

    public BinaryStepReader(InputBuffer input, ProofGoal goal, ProofFormat format)
        : base(goal)
    {
        _input = input;
        Format = format;
    }

    /// <summary>Reads one number and returns its length; 0 if the bytes end first or it exceeds 64 bits.</summary>
    public static int Decode(ReadOnlySpan<byte> bytes, out long number)
    {
        ulong code = 0;
        for (int index = 0; index < bytes.Length; index++)
        {
            byte group = bytes[index];
            if (index == MaxNumberBytes - 1 && group > 1)
                break;
            code |= (ulong)(group & 0x7F) << (7 * index);
            if (group < 0x80)
            {
                long negative = (long)(code & 1);
                number = ((long)(code >> 1) ^ -negative) + negative;
                return index + 1;
            }
        }

        number = 0;
        return 0;
    }

    public override bool MoveNext()
    {
        int kind = _input.ReadByte();
        if (kind < 0)
            return false;

        Position++;
        if (kind is not ('a' or 'd'))
            throw Malformed($"a step must start with 'a' or 'd', not with the byte 0x{kind:X2}");

        IsDeletion = kind == 'd';
        ReadList();
        if (Format == ProofFormat.BinaryDrat)
        {
            TakeClause(hasId: false);
        }
        else if (!IsDeletion)
        {
            TakeClause(hasId: true);
            ReadList();
        }

        return true;
    }

    private void ReadList()
    {
        Numbers.Count = 0;
        while (true)
        {
            ReadOnlySpan<byte> bytes = _input.Peek(MaxNumberBytes);
            int position = 0;
            while (Decode(bytes[position..], out long number) is > 0 and int length)
            {
                position += length;
                if (number == 0)
                {
                    _input.Skip(position);
                    return;
                }

                Numbers.Add(number);
            }

            if (position == 0)
                throw bytes.Length < MaxNumberBytes ? CutOff() : Malformed("a number is too large");
            _input.Skip(position);
        }
    }
}
