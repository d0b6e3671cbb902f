using System.Buffers.Text;
using System.Text;

namespace SatCluster.Client.Terminal;

/// <summary>Writes the SAT Competition's <c>c</c>, <c>s</c> and <c>v</c> lines.</summary>
internal sealed class CompetitionWriter(Stream output)
{
    private const int LineWidth = 78;
    private const int LongestNumber = 21;

    private readonly byte[] _buffer = new byte[64 * 1024];
    private int _length;
    private int _column;

    /// <summary>Starts a line with a short text of our own.</summary>
    public CompetitionWriter Text(string text)
    {
        Reserve(text.Length * 3);
        Advance(Encoding.UTF8.GetBytes(text, _buffer.AsSpan(_length)));
        return this;
    }

    /// <summary>Appends a space and the number.</summary>
    public CompetitionWriter Number(long number)
    {
        Reserve(LongestNumber);
        _buffer[_length] = (byte)' ';
        Utf8Formatter.TryFormat(number, _buffer.AsSpan(_length + 1), out int written);
        Advance(written + 1);
        return this;
    }

    public void EndLine()
    {
        Reserve(1);
        _buffer[_length++] = (byte)'\n';
        _column = 0;
    }

    /// <summary>Adds a literal to the <c>v</c> lines; 0 ends them.</summary>
    public void Value(int literal)
    {
        if (_column == 0)
            Text("v");
        Number(literal);
        if (literal == 0 || _column > LineWidth - 11)
            EndLine();
    }

    public void Flush()
    {
        output.Write(_buffer, 0, _length);
        _length = 0;
    }

    private void Advance(int count)
    {
        _length += count;
        _column += count;
    }

    private void Reserve(int count)
    {
        if (_length + count > _buffer.Length)
            Flush();
    }
}
