using SatCluster.Silo.Inputs;
using SatCluster.Workbench.Inputs;

namespace SatCluster.Workbench.Batches;

/// <summary>Hands a batch's inputs to its reading threads: files side by side, archive members in turn.</summary>
internal sealed class InputFeed : IDisposable
{
    private readonly IEnumerator<BatchInput> _inputs;
    private readonly Lock _turn = new();

    public InputFeed(IReadOnlyList<InputSource> sources, IBatchObserver observer, CancellationToken listing) =>
        _inputs = Expand(sources, observer, listing).GetEnumerator();

    /// <summary>Applies <paramref name="read"/> to the next input, or returns null when there is none.</summary>
    public T? ReadNext<T>(Func<BatchInput, T> read)
        where T : class
    {
        BatchInput input;
        lock (_turn)
        {
            if (!_inputs.MoveNext())
                return null;

            input = _inputs.Current;
            if (input.IsMember)
                return read(input);
        }

        return read(input);
    }

    public void Dispose() => _inputs.Dispose();

    private static IEnumerable<BatchInput> Expand(
        IReadOnlyList<InputSource> sources, IBatchObserver observer, CancellationToken listing)
    {
        // Until it is open, an archive counts as one row, so that the batch never looks finished too early.
        observer.Expect(sources.Count);
        foreach (InputSource source in sources)
        {
            if (source.Failure is not null)
            {
                yield return BatchInput.Failed(source.Path, source.Failure);
            }
            else if (source.Kind == InputKind.Formula)
            {
                yield return new BatchInput(source.Path, cancellation => InputPath.Open(source.Path, cancellation));
            }
            else
            {
                foreach (BatchInput member in ArchiveMembers.Of(source, observer.Skipped, listing))
                {
                    observer.Expect(1);
                    yield return member;
                }

                observer.Expect(-1);
            }
        }
    }
}
