using SatCluster.Silo.Rows;

namespace SatCluster.Workbench.Batches;

/// <summary>
/// A batch's output file. Rows gather in memory and reach it whole, so that neither a reader who follows the file nor
/// a full disk leaves half a row to be seen.
/// </summary>
internal sealed class RowFile : IDisposable
{
    private const int FlushThreshold = 1 << 20;

    private readonly MemoryStream _pending = new();
    private readonly string _path;
    private readonly FileStream _file;
    private readonly IRowWriter _writer;
    private long _wholeLength;

    /// <summary>Creates or empties the file. Its extension chooses the format.</summary>
    public RowFile(string path)
    {
        _path = path;
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            _file = new FileStream(path, FileMode.Create, FileAccess.Write, FileShare.Read, bufferSize: 0);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw CannotWrite(exception);
        }

        _writer = HasExtension(path, ".csv") ? new CsvRowWriter(_pending) : new JsonLinesWriter(_pending);
    }

    public static bool HasKnownFormat(string path) => HasExtension(path, ".jsonl") || HasExtension(path, ".csv");

    public void Write(ResultRow row)
    {
        _writer.Write(row);
        if (_pending.Length > FlushThreshold)
            Flush();
    }

    public void Flush()
    {
        try
        {
            _pending.WriteTo(_file);
            _wholeLength += _pending.Length;
            _pending.SetLength(0);
        }
        catch (IOException exception)
        {
            if (_file.CanSeek && _file.Length > _wholeLength)
                _file.SetLength(_wholeLength);
            throw CannotWrite(exception);
        }
    }

    public void Dispose()
    {
        _writer.Dispose();
        _pending.Dispose();
        _file.Dispose();
    }

    private static bool HasExtension(string path, string extension) =>
        path.EndsWith(extension, StringComparison.OrdinalIgnoreCase);

    private IOException CannotWrite(Exception cause) => new($"cannot write {_path}: {cause.Message}", cause);
}
