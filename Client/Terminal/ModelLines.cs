using System.Buffers.Text;
using System.Runtime.Intrinsics;
using SatCluster.Solver.Enumeration.Regions;

namespace SatCluster.Client.Terminal;

/// <summary>Writes each model as one <c>v</c> line, by copying from the text of the model that is all false.</summary>
internal sealed class ModelLines
{
    // One copy of this many bytes covers any literal, and the ends of a line.
    private const int Stride = 16;
    private const int BufferLength = 1 << 16;

    private readonly Stream _output;
    private readonly byte[] _negatives;
    private readonly int[] _starts;
    private readonly byte[] _buffer = new byte[BufferLength + (2 * Stride)];
    private int _length;

    public ModelLines(Stream output, int[] variables)
    {
        _output = output;
        _negatives = new byte[(12 * variables.Length) + Stride];
        _starts = new int[variables.Length + 1];
        for (int place = 0; place < variables.Length; place++)
        {
            Utf8Formatter.TryFormat(-variables[place], _negatives.AsSpan(_starts[place]), out int written);
            _negatives[_starts[place] + written] = (byte)' ';
            _starts[place + 1] = _starts[place] + written + 1;
        }
    }

    /// <summary>Leaves nothing in the buffer, so a reader sees each batch at once.</summary>
    public void Write(ModelBatch models)
    {
        for (int index = 0; index < models.Count; index++)
            WriteLine(models[index]);
        _length = Drain(_length);
    }

    private void WriteLine(ReadOnlySpan<byte> row)
    {
        (byte[] buffer, byte[] negatives, int[] starts) = (_buffer, _negatives, _starts);
        int length = _length > BufferLength ? Drain(_length) : _length;
        "v "u8.CopyTo(buffer.AsSpan(length));
        length += 2;
        for (int place = 0; place < starts.Length - 1; place++)
        {
            if (length > BufferLength)
                length = Drain(length);
            int start = starts[place] + (ModelBatch.IsTrue(row, place) ? 1 : 0);
            Vector128.Create(negatives, start).CopyTo(buffer, length);
            length += starts[place + 1] - start;
        }

        "0\n"u8.CopyTo(buffer.AsSpan(length));
        _length = length + 2;
    }

    private int Drain(int length)
    {
        if (length > 0)
            _output.Write(_buffer, 0, length);
        return 0;
    }
}
