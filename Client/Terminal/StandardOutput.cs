using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

// Lets the system call below be compiled ahead of time.
[assembly: DisableRuntimeMarshalling]

namespace SatCluster.Client.Terminal;

/// <summary>
/// Standard output, unbuffered. Writing to a closed pipe does nothing; any other failure is an
/// <see cref="IOException"/>.
/// </summary>
internal sealed partial class StandardOutput : Stream
{
    private const int Descriptor = 1;

    private Stream? _console;

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    /// <summary>Writes a short answer of one line.</summary>
    public static void WriteLine(string line)
    {
        using var output = new StandardOutput();
        output.Write(System.Text.Encoding.UTF8.GetBytes(line + "\n"));
    }

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        // Console takes milliseconds to start, so it gets only what one plain system call did not deliver.
        if (_console is null && !OperatingSystem.IsWindows())
            buffer = buffer[(int)Math.Max(0, SystemWrite(Descriptor, buffer, (nuint)buffer.Length))..];
        if (!buffer.IsEmpty)
            WriteThroughConsole(buffer);
    }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void Flush()
    {
    }

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        if (disposing)
            _console?.Dispose();
        base.Dispose(disposing);
    }

    [LibraryImport("libc", EntryPoint = "write")]
    private static partial nint SystemWrite(int descriptor, ReadOnlySpan<byte> bytes, nuint count);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void WriteThroughConsole(ReadOnlySpan<byte> buffer)
    {
        try
        {
            (_console ??= Console.OpenStandardOutput()).Write(buffer);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            string cause = exception.GetBaseException().Message;
            throw new IOException($"cannot write to standard output: {cause}", exception);
        }
    }
}
