using SatCluster.Solver.Formulas.Input;

namespace SatCluster.Silo.Inputs;

/// <summary>
/// Reads a pipe or terminal on another thread. The system call cannot be cancelled, so on cancellation it is left
/// behind with a buffer that nobody else uses.
/// </summary>
/// <param name="open">Opens the source, which for a named pipe blocks as well.</param>
/// <param name="cancellation">Ends the wait for data.</param>
internal sealed class InterruptibleStream(Func<Stream> open, CancellationToken cancellation) : ForwardStream
{
    private readonly byte[] _buffer = new byte[64 * 1024];
    private Stream? _source;
    private int _start;
    private int _end;

    public override int Read(Span<byte> buffer)
    {
        if (_start == _end)
        {
            Task filling = Task.Run(Fill, cancellation);
            Task.WaitAny([filling], cancellation);
            filling.GetAwaiter().GetResult();
        }

        int count = Math.Min(buffer.Length, _end - _start);
        _buffer.AsSpan(_start, count).CopyTo(buffer);
        _start += count;
        return count;
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
            _source?.Dispose();
        base.Dispose(disposing);
    }

    private void Fill()
    {
        _source ??= open();
        _end = _source.Read(_buffer);
        _start = 0;
    }
}
