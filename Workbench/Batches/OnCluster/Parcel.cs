using SatCluster.Remote;
using SatCluster.Silo.Api;
using SatCluster.Silo.CommandLine;
using SatCluster.Workbench.Inputs;

namespace SatCluster.Workbench.Batches.OnCluster;

/// <summary>An input in a form that can be sent more than once.</summary>
internal sealed class Parcel : IDisposable
{
    private readonly IDisposable? _holder;

    private Parcel(FormulaSource formula, IDisposable? holder)
    {
        Formula = formula;
        _holder = holder;
    }

    public FormulaSource Formula { get; }

    /// <summary>Copies the input, unless it is a large file that can be opened again.</summary>
    public static Parcel Of(BatchInput input, long maxBytes, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        using Stream content = input.Open(cancellation);
        if (content is FileStream { CanSeek: true, Length: > Spool.MemoryBytes } file)
            return new Parcel(new FormulaSource(input.Name, file.Length, () => input.Open(cancellation)), holder: null);

        var spool = new Spool();
        try
        {
            spool.Fill(content, maxBytes, cancellation);
            return new Parcel(spool.ToSource(input.Name), spool);
        }
        catch
        {
            spool.Dispose();
            throw;
        }
    }

    public static Parcel Failed(string name, Exception cause) =>
        new(FormulaSource.Unreadable(name, Failures.Describe(cause)), holder: null);

    public void Dispose() => _holder?.Dispose();
}
