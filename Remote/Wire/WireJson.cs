using System.Text.Json.Serialization;

namespace SatCluster.Remote.Wire;

/// <summary>A page of a list. <paramref name="Next"/> is what the next page is after, or null on the last.</summary>
/// <param name="Items">No more than were asked for.</param>
/// <param name="Next">Opaque.</param>
internal sealed record Listing<T>(IReadOnlyList<T> Items, string? Next = null);

/// <summary>Some of a listing's models.</summary>
/// <param name="Variables">What each digit of a model stands for.</param>
/// <param name="Models">A 0 or a 1 for each variable. There are none while the next are not yet stored.</param>
/// <param name="Next">What the next page is after; null once the job has ended and all are read.</param>
internal sealed record ModelPage(IReadOnlyList<int> Variables, IReadOnlyList<string> Models, string? Next);

/// <summary>The job or batch that a name or the start of an id stands for.</summary>
internal sealed record Found(string Id, bool IsBatch);

/// <summary>Asks for those of the jobs that end within some seconds.</summary>
/// <param name="Ids">The jobs.</param>
/// <param name="Seconds">How long to wait for the first.</param>
/// <param name="Models">Whether satisfiable rows are to have their models.</param>
/// <param name="Deleted">Has a job that is gone come as a cancelled row with an error, and not fail the call.</param>
internal sealed record WaitRequest(
    IReadOnlyList<string> Ids, double Seconds = 0, bool Models = false, bool Deleted = false);

/// <summary>An RFC 9457 problem document. Its line is the one at which a formula's reading stopped.</summary>
internal sealed record Problem(
    string Type,
    string Title,
    int Status,
    string Detail,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] long? Line = null)
{
    public const string MediaType = "application/problem+json";
}

/// <summary>Every body of the API, for the client and the server alike.</summary>
[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower)]
[JsonSerializable(typeof(Listing<Receipt>))]
[JsonSerializable(typeof(Listing<JobRow>))]
[JsonSerializable(typeof(Listing<BatchInfo>))]
[JsonSerializable(typeof(Listing<UserInfo>))]
[JsonSerializable(typeof(ClusterInfo))]
[JsonSerializable(typeof(Found))]
[JsonSerializable(typeof(ModelPage))]
[JsonSerializable(typeof(WaitRequest))]
[JsonSerializable(typeof(Problem))]
internal sealed partial class WireJson : JsonSerializerContext;
