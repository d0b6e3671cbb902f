using System.Buffers;
using System.Buffers.Text;
using SatCluster.Solver.Formulas.Clauses;

namespace SatCluster.Solver.Formulas;

/// <summary>Writes DIMACS CNF in the user's variable numbers, a clause to a line. The stream stays open.</summary>
internal sealed class DimacsWriter
{
    private const int BufferLength = 1 << 16;
    private const int LongestNumber = 12;

    private readonly Stream _output;
    private readonly byte[] _buffer;
    private readonly CancellationToken _cancellation;
    private int _length;

    private DimacsWriter(Stream output, byte[] buffer, CancellationToken cancellation)
    {
        _output = output;
        _buffer = buffer;
        _cancellation = cancellation;
    }

    public static void Write(Stream output, Formula formula, CancellationToken cancellation = default) =>
        Write(output, formula, formula.Clauses, cancellation);

    /// <summary>Writes other clauses over the variables of <paramref name="formula"/>, such as a core.</summary>
    public static void Write(
        Stream output, Formula formula, ClauseSet clauses, CancellationToken cancellation = default) =>
        Write(output, formula, clauses, cubes: null, cancellation);

    /// <summary>Writes iCNF: the clauses, and then a line of assumptions for each cube of DIMACS literals.</summary>
    public static void WriteWithCubes(
        Stream output, Formula formula, IEnumerable<IEnumerable<int>> cubes, CancellationToken cancellation) =>
        Write(output, formula, formula.Clauses, cubes, cancellation);

    private static void Write(
        Stream output,
        Formula formula,
        ClauseSet clauses,
        IEnumerable<IEnumerable<int>>? cubes,
        CancellationToken cancellation)
    {
        byte[] buffer = ArrayPool<byte>.Shared.Rent(BufferLength);
        try
        {
            var writer = new DimacsWriter(output, buffer, cancellation);
            if (cubes is null)
                writer.WriteHeader(formula.VariableCount, clauses.Count);
            else
                writer.WriteText("p inccnf\n"u8);
            for (int index = 0; index < clauses.Count; index++)
                writer.WriteClause(clauses[index], formula.Names);
            if (cubes is not null)
                writer.WriteCubes(cubes);
            writer.Drain();
            output.Flush();
        }
        finally
        {
            ArrayPool<byte>.Shared.Return(buffer);
        }
    }

    private void WriteHeader(int variables, int clauses)
    {
        WriteText("p cnf "u8);
        WriteNumber(variables, ' ');
        WriteNumber(clauses, '\n');
    }

    private void WriteClause(ReadOnlySpan<Literal> clause, VariableNames names)
    {
        foreach (Literal literal in clause)
            WriteNumber(names.ToDimacs(literal), ' ');
        WriteNumber(0, '\n');
    }

    private void WriteCubes(IEnumerable<IEnumerable<int>> cubes)
    {
        foreach (IEnumerable<int> cube in cubes)
        {
            WriteText("a "u8);
            foreach (int literal in cube)
                WriteNumber(literal, ' ');
            WriteNumber(0, '\n');
        }
    }

    private void WriteText(ReadOnlySpan<byte> text)
    {
        if (_length > BufferLength - text.Length)
            Drain();
        text.CopyTo(_buffer.AsSpan(_length));
        _length += text.Length;
    }

    private void WriteNumber(int number, char separator)
    {
        if (_length > BufferLength - LongestNumber)
            Drain();

        // The sign is always written, and kept only if needed: a branch on it would be a coin toss.
        _buffer[_length] = (byte)'-';
        _length += number >>> 31;
        Utf8Formatter.TryFormat((uint)Math.Abs(number), _buffer.AsSpan(_length), out int written);
        _length += written;
        _buffer[_length++] = (byte)separator;
    }

    private void Drain()
    {
        _cancellation.ThrowIfCancellationRequested();
        _output.Write(_buffer, 0, _length);
        _length = 0;
    }
}
