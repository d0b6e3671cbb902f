using System.Buffers;
using System.Security.Cryptography;
using System.Text;
using SatCluster.Grains.Interfaces.Gateway;
using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Interfaces.Monitoring;
using SatCluster.Grains.Interfaces.People;
using SatCluster.Solver.Packing;

namespace SatCluster.Grains.Gateway;

/// <summary>Checks what callers hand to the gateway, so that the store and the workers can rely on it.</summary>
internal static class Arguments
{
    private const int IdLength = 32;
    private const int ShortestPrefix = 4;
    private const int LongestUserName = 64;
    private const int HashLength = 64;
    private const int LongestText = 4096;

    private static readonly SearchValues<char> HexDigits = SearchValues.Create("0123456789abcdef");

    /// <summary>
    /// An id is random from its first digit, so that a few tell it from all others. Or it follows from the owner's
    /// idempotency key, so that a repeat finds the first.
    /// </summary>
    public static string NewId(string kind, string? idempotencyKey, string owner = Caller.AdminName)
    {
        if (idempotencyKey is null)
            return RandomNumberGenerator.GetHexString(IdLength, lowercase: true);

        string origin = owner == Caller.AdminName ? $"{kind} {idempotencyKey}" : $"/{owner}/{kind} {idempotencyKey}";
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(origin)))[..IdLength];
    }

    public static bool IsId(string text) => IsHex(text, IdLength);

    public static bool IsIdPrefix(string text) => text.Length >= ShortestPrefix && IsHex(text, text.Length);

    public static void CheckRole(Caller caller, Role least)
    {
        if (caller.Role < least)
        {
            throw new GatewayException(
                Refusal.Forbidden, least == Role.Admin ? "only an admin may do that" : $"{caller.Name} may only watch");
        }
    }

    public static void CheckOwner(Caller caller, string owner, string subject)
    {
        if (!caller.Owns(owner))
            throw new GatewayException(Refusal.Forbidden, $"{subject} belongs to {owner}");
    }

    /// <summary>A user may step back behind the others, but only an admin puts a job before them.</summary>
    public static int Precedence(Caller caller, int priority) =>
        caller.Role == Role.Admin ? priority : Math.Min(priority, 0);

    public static void CheckQuota(Caller caller, long? asked, long? usual)
    {
        if (asked <= 0)
            throw Invalid("a disk quota must be more than 0");
        if (asked > usual && caller.Role != Role.Admin)
        {
            throw new GatewayException(
                Refusal.Forbidden, $"only an admin may give a job over {usual >> 20} MB of disk");
        }
    }

    public static void CheckUser(string name, Role role)
    {
        if (name is not { Length: > 0 and <= LongestUserName } || !char.IsAsciiLetterOrDigit(name[0])
            || !name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '.' or '-' or '_' or '@'))
        {
            throw Invalid(
                $"a user's name has up to {LongestUserName} ASCII letters, digits and, after the first, . - _ @");
        }

        if (!Enum.IsDefined(role))
            throw Invalid("the roles are admin, user and viewer");
    }

    public static long Expected(long jobs) => jobs >= 0 ? jobs : throw Invalid($"a batch cannot expect {jobs} jobs");

    public static void Check(Resume how)
    {
        if (how.Timeout < TimeSpan.Zero && how.Timeout != Timeout.InfiniteTimeSpan)
            throw Invalid("a timeout cannot be negative");
    }

    public static void Check(JobFilter filter)
    {
        CheckName(filter.Name, idempotencyKey: null);
        if (filter.Batch is { } batch)
            Id("batch", batch);
    }

    public static string Id(string kind, string id) => IsHex(id, IdLength) ? id : throw NotFound(kind, id);

    public static GatewayException NotFound(string kind, string id) =>
        new(Refusal.NotFound, IsHex(id, IdLength) ? $"there is no {kind} {id}" : $"that is not the id of a {kind}");

    public static int Count(int count) => count is >= 1 and <= IGatewayGrain.MaxJobs
        ? count
        : throw Invalid($"a call takes from 1 to {IGatewayGrain.MaxJobs} items, not {count}");

    public static void CheckPage(long offset, int limit)
    {
        Count(limit);
        if (offset < 0)
            throw Invalid($"an offset cannot be negative, as {offset} is");
    }

    public static TimeSpan Span(TimeSpan span) =>
        span > TimeSpan.Zero ? span : throw Invalid("the history's span must be more than 0");

    public static void Check(JobSearch search)
    {
        CheckPage(search.Offset, search.Limit);
        Check(search.ToFilter());
        if (!Enum.IsDefined(search.Order) || search.Statuses?.All(Enum.IsDefined) != true)
            throw Invalid("the search names an order or a status that does not exist");
    }

    public static void CheckName(string name, string? idempotencyKey)
    {
        if (name is not { Length: <= LongestText } || name.Contains('\0'))
            throw Invalid($"a name has at most {LongestText} characters, and none of them is NUL");
        if (idempotencyKey is { Length: 0 or > LongestText })
            throw Invalid($"an idempotency key has from 1 to {LongestText} characters");
    }

    public static void Check(FormulaKey formula)
    {
        if (formula is not { Chunks: >= 0, Variables: >= 0, Literals: >= 0 and <= int.MaxValue }
            || !IsHex(formula.Hash, HashLength))
        {
            throw Invalid("the formula's key is malformed");
        }
    }

    public static void Check(FormulaKey formula, int index, byte[] chunk)
    {
        Check(formula);
        if (index < 0 || index >= formula.Chunks || chunk is not { Length: > 0 and <= ChunkWriter.ChunkBytes })
            throw Invalid("the chunk does not belong to the formula");
        if (formula.Chunks == 1 && GatewayCalls.HashOf([chunk]) != formula.Hash)
            throw Invalid("the formula does not match its hash");
    }

    public static void Check(Submission job)
    {
        CheckName(job.Spec.Name, job.Spec.IdempotencyKey);
        CheckName(job.Spec.BatchName ?? "", idempotencyKey: null);
        Check(job.Formula);
        if (job.Content is not null)
            Check(job.Formula, 0, job.Content);
        if (job.Spec.Batch is { } batch)
            Id("batch", batch);
        if (job.Spec.Options.ProofPath is not null)
            throw Invalid("a cluster writes no file for a caller: ask it to keep the proof");

        try
        {
            // The rules on proofs hold for one that the cluster keeps, too.
            (job.Spec.Options with { Verify = job.Spec.Options.Verify || job.Spec.Proof }).Validate();
        }
        catch (ArgumentException exception)
        {
            throw Invalid(exception.Message);
        }
    }

    private static bool IsHex(string? text, int length) =>
        text?.Length == length && !text.AsSpan().ContainsAnyExcept(HexDigits);

    private static GatewayException Invalid(string message) => new(Refusal.Invalid, message);
}
