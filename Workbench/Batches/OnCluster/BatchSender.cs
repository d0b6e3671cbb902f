using System.Collections.Concurrent;
using System.Net;
using SatCluster.Remote;
using SatCluster.Remote.Wire;
using SatCluster.Workbench.Inputs;

namespace SatCluster.Workbench.Batches.OnCluster;

/// <summary>Sends inputs to a batch on a cluster, many to a request and a few requests at a time.</summary>
internal sealed class BatchSender(
    ClusterClient cluster, BatchWatch batch, JobOptions options, long maxBytes, IBatchObserver observer)
{
    private const int RequestsAtOnce = 3;

    private readonly ConcurrentQueue<string> _unsent = [];

    /// <summary>The names of the inputs that a stop, or the batch's end, kept back.</summary>
    public IEnumerable<string> Unsent => _unsent;

    /// <param name="sources">What to send.</param>
    /// <param name="stored">Told each input's name and receipt, on any thread.</param>
    /// <param name="stop">Ends the sending. A request under way gets a moment, lest its jobs be missed.</param>
    public async Task SendAsync(
        IReadOnlyList<InputSource> sources, Action<string, Receipt> stored, CancellationToken stop)
    {
        using var halt = CancellationTokenSource.CreateLinkedTokenSource(stop, batch.Closed);
        using var late = new Grace(Batch.ListingGrace, halt.Token);
        using var feed = new InputFeed(sources, observer, late.Token);

        // What an archive holds is known only once it is sent.
        bool isCounted = sources.All(source => source.Failure is not null || source.Kind == InputKind.Formula);
        await batch.AnnounceAsync(isCounted ? sources.Count : null, SendAllAsync, late.Token);

        Task SendAllAsync() => Parallel.ForEachAsync(
            Grouping.BySize(Parcels(feed, halt.Token), parcel => parcel.Formula.Length),
            new ParallelOptions { MaxDegreeOfParallelism = RequestsAtOnce },
            async (group, failed) =>
            {
                using var either = CancellationTokenSource.CreateLinkedTokenSource(late.Token, failed);
                try
                {
                    await SendAsync(group.ConvertAll(parcel => parcel.Formula), stored, either.Token);
                }
                finally
                {
                    group.ForEach(parcel => parcel.Dispose());
                }
            });
    }

    private IEnumerable<Parcel> Parcels(InputFeed feed, CancellationToken stop)
    {
        while (feed.ReadNext(input => Wrap(input, stop)) is { } parcel)
        {
            if (stop.IsCancellationRequested)
            {
                _unsent.Enqueue(parcel.Formula.Name);
                parcel.Dispose();
            }
            else
            {
                yield return parcel;
            }
        }
    }

    private Parcel Wrap(BatchInput input, CancellationToken stop)
    {
        try
        {
            return Parcel.Of(input, maxBytes, stop);
        }
        catch (Exception failure)
        {
            return Parcel.Failed(input.Name, failure);
        }
    }

    private async Task SendAsync(
        List<FormulaSource> formulas, Action<string, Receipt> stored, CancellationToken cancellation)
    {
        try
        {
            IReadOnlyList<Receipt> receipts =
                await cluster.AddToBatchAsync(batch.Id, formulas, options, cancellation);
            foreach ((FormulaSource formula, Receipt receipt) in formulas.Zip(receipts))
            {
                foreach (string warning in receipt.Warnings)
                    observer.Warn(warning);
                stored(formula.Name, receipt);
            }
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            formulas.ForEach(formula => _unsent.Enqueue(formula.Name));
        }
        catch (ClusterException refusal) when (refusal.StatusCode is HttpStatusCode.Conflict or HttpStatusCode.NotFound)
        {
            await batch.LookAsync(CancellationToken.None);
            if (!batch.Closed.IsCancellationRequested)
                throw;
            formulas.ForEach(formula => _unsent.Enqueue(formula.Name));
        }
        catch (ClusterException refusal) when (refusal.StatusCode == HttpStatusCode.RequestEntityTooLarge
            && formulas is not [{ IsUnreadable: true }])
        {
            // Only a formula that is too large by itself is an error.
            List<FormulaSource[]> parts = formulas is [var only]
                ? [[FormulaSource.Unreadable(only.Name, refusal.Message)]]
                : [.. formulas.Chunk((formulas.Count + 1) / 2)];
            foreach (FormulaSource[] part in parts)
                await SendAsync([.. part], stored, cancellation);
        }
    }
}
