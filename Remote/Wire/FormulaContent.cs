using System.Buffers;
using System.Net;
using System.Net.Http.Headers;

namespace SatCluster.Remote.Wire;

/// <summary>A formula as a request's body, or as one part of it.</summary>
internal sealed class FormulaContent(FormulaSource formula, Watchdog watchdog) : HttpContent
{
    /// <summary>The name of a part that holds the text of an error, where a formula should have been.</summary>
    public const string UnreadablePart = "unreadable";

    private const int BufferLength = 64 << 10;

    public static HttpContent Many(IEnumerable<FormulaSource> formulas, Watchdog watchdog)
    {
        var form = new MultipartFormDataContent();
        foreach (FormulaSource formula in formulas)
        {
            var part = new FormulaContent(formula, watchdog);
            part.Headers.ContentDisposition = new ContentDispositionHeaderValue("form-data")
            {
                Name = formula.IsUnreadable ? UnreadablePart : "formula",
                FileNameStar = formula.Name,
            };
            form.Add(part);
        }

        return form;
    }

    protected override bool TryComputeLength(out long length)
    {
        length = formula.Length;
        return true;
    }

    protected override Task SerializeToStreamAsync(Stream stream, TransportContext? context) =>
        SerializeToStreamAsync(stream, context, watchdog.Token);

    protected override async Task SerializeToStreamAsync(
        Stream stream, TransportContext? context, CancellationToken cancellationToken)
    {
        using Stream content = Reading(formula.Open);
        if (content.Length != formula.Length)
            throw new ClusterException(HttpStatusCode.BadRequest, $"{formula.Name} changed while it was submitted");

        byte[] buffer = ArrayPool<byte>.Shared.Rent(BufferLength);
        while (Reading(() => content.Read(buffer)) is var count and > 0)
        {
            await stream.WriteAsync(buffer.AsMemory(0, count), cancellationToken).ConfigureAwait(false);
            watchdog.Feed();
        }

        ArrayPool<byte>.Shared.Return(buffer);
    }

    /// <summary>Keeps a fault of the local disk from passing for one of the network, which would be retried.</summary>
    private T Reading<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new ClusterException(HttpStatusCode.BadRequest, $"{formula.Name}: {exception.Message}", exception);
        }
    }
}
