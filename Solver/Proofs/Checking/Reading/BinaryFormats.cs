using System.Text;

namespace SatCluster.Solver.Proofs.Checking.Reading;

/// <summary>
/// Tells binary LRAT, binary DRAT and text apart by a proof's first bytes, since none has a header. A wrong guess
/// could reject a good proof, but never accept a claim that is false.
/// </summary>
internal static class BinaryFormats
{
    public const int Window = 1 << 16;

    /// <summary>The binary format, or null for text.</summary>
    public static ProofFormat? Detect(ReadOnlySpan<byte> start, int inputClauses)
    {
        if (!IsBinary(start))
            return null;
        return !EveryListIsAStep(start) || ReadsAsLrat(start, inputClauses)
            ? ProofFormat.BinaryLrat
            : ProofFormat.BinaryDrat;
    }

    // Text may start with 'd' too, but has no zero byte, and nothing but ASCII before its first comment.
    private static bool IsBinary(ReadOnlySpan<byte> start)
    {
        if (start is not [(byte)'d', ..])
            return start is [(byte)'a', ..];

        int comment = start.IndexOf((byte)'c');
        return start.Contains((byte)0) || !Ascii.IsValid(comment < 0 ? start : start[..comment]);
    }

    // True of DRAT. It is true of LRAT only if all hints start with clause 50, whose code is 'd', or -48 for 'a'.
    private static bool EveryListIsAStep(ReadOnlySpan<byte> bytes)
    {
        while (!bytes.IsEmpty)
        {
            if (bytes[0] is not ((byte)'a' or (byte)'d'))
                return false;
            int end = bytes.IndexOf((byte)0);
            bytes = end < 0 ? [] : bytes[(end + 1)..];
        }

        return true;
    }

    // Whether ids rise above the formula's, and all that is cited or deleted could exist.
    private static bool ReadsAsLrat(ReadOnlySpan<byte> bytes, int inputClauses)
    {
        bool fillsWindow = bytes.Length >= Window;
        long lastId = inputClauses;
        while (bytes.IndexOf((byte)0) is >= 0 and int end)
        {
            ReadOnlySpan<byte> ids = bytes[1..end];
            long id = lastId;
            if (bytes[0] == 'a')
            {
                BinaryStepReader.Decode(ids, out id);
                bytes = bytes[(end + 1)..];
                end = bytes.IndexOf((byte)0);
                if (id <= lastId || bytes is [(byte)'a', ..])
                    return false;
                if (end < 0)
                    return fillsWindow;
                ids = bytes[..end];
            }

            if (!AreAtMost(ids, lastId))
                return false;
            lastId = id;
            bytes = bytes[(end + 1)..];
        }

        return fillsWindow || lastId > inputClauses;
    }

    private static bool AreAtMost(ReadOnlySpan<byte> ids, long lastId)
    {
        while (BinaryStepReader.Decode(ids, out long id) is > 0 and int length)
        {
            if (id < 0 || id > lastId)
                return false;
            ids = ids[length..];
        }

        return true;
    }
}
