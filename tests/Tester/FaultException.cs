namespace SatCluster.Tester;

/// <summary>The product did something wrong.</summary>
/// <param name="kind">What it did, in words that stay the same while the case shrinks.</param>
/// <param name="detail">What is particular to this case.</param>
internal sealed class FaultException(string kind, string? detail = null)
    : Exception(detail is null ? kind : $"{kind}: {detail}")
{
    public string Kind => kind;

    public static void Require(bool condition, string kind, string? detail = null)
    {
        if (!condition)
            throw new FaultException(kind, detail);
    }
}
