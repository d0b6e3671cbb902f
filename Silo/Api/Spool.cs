using System.Buffers;
using System.Net;
using Microsoft.Win32.SafeHandles;
using SatCluster.Remote;

namespace SatCluster.Silo.Api;

/// <summary>
/// Holds what can be read only once, such as a request's body or a pipe, so that it can be read again and at any pace:
/// in memory while it is small, and otherwise in a private temporary file.
/// </summary>
internal sealed class Spool : IDisposable
{
    public const int MemoryBytes = 1 << 20;

    private const int BufferLength = 64 << 10;

    private Stream _content = new MemoryStream();

    /// <exception cref="InvalidDataException">The source is longer than the limit.</exception>
    public void Fill(Stream source, long limit, CancellationToken cancellation)
    {
        using IMemoryOwner<byte> buffer = MemoryPool<byte>.Shared.Rent(BufferLength);
        while (source.Read(buffer.Memory.Span) is var count and > 0)
        {
            cancellation.ThrowIfCancellationRequested();
            if (_content.Length + count > limit)
                throw new InvalidDataException($"the input is larger than the limit of {limit} bytes");
            Append(buffer.Memory.Span[..count]);
        }
    }

    public async Task FillAsync(Stream source, CancellationToken cancellation)
    {
        using IMemoryOwner<byte> buffer = MemoryPool<byte>.Shared.Rent(BufferLength);
        while (await source.ReadAsync(buffer.Memory, cancellation) is var count and > 0)
            Append(buffer.Memory.Span[..count]);
    }

    /// <summary>Has it all written at once, into a file.</summary>
    public void Fill(Action<Stream> write)
    {
        try
        {
            write(_content = NewFile());
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw CannotWrite(failure);
        }
    }

    /// <summary>Good until this is disposed.</summary>
    public FormulaSource ToSource(string name, bool isUnreadable = false)
    {
        Func<Stream> open = _content switch
        {
            FileStream file => () => new FileStream(Borrow(file.SafeFileHandle), FileAccess.Read, 0) { Position = 0 },
            _ => () => new MemoryStream(((MemoryStream)_content).GetBuffer(), 0, (int)_content.Length, writable: false),
        };
        return new FormulaSource(name, _content.Length, open) { IsUnreadable = isUnreadable };
    }

    public void Dispose() => _content.Dispose();

    private static SafeFileHandle Borrow(SafeFileHandle file) => new(file.DangerousGetHandle(), ownsHandle: false);

    private static ClusterException CannotWrite(Exception cause) =>
        new(HttpStatusCode.InsufficientStorage, $"cannot write a temporary file: {cause.Message}", cause);

    private static FileStream NewFile()
    {
        var options = new FileStreamOptions
        {
            Mode = FileMode.CreateNew,
            Access = FileAccess.ReadWrite,
            Share = FileShare.Delete,
            BufferSize = 0,
        };
        if (!OperatingSystem.IsWindows())
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        var file = new FileStream(Path.Join(Path.GetTempPath(), $"satcluster-{Guid.NewGuid():N}"), options);

        // With no name, it is gone with the process, however that ends.
        File.Delete(file.Name);
        return file;
    }

    private void Append(ReadOnlySpan<byte> bytes)
    {
        try
        {
            if (_content is MemoryStream memory && memory.Length + bytes.Length > MemoryBytes)
            {
                _content = NewFile();
                memory.WriteTo(_content);
            }

            _content.Write(bytes);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw CannotWrite(failure);
        }
    }
}
