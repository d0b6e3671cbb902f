namespace SatCluster.Workbench.Inputs;

/// <summary>What gets one row: a formula, or something that should have given formulas and cannot be read.</summary>
/// <param name="Name">The row's <c>file</c>.</param>
/// <param name="Open">Opens the content, or throws the reason why there is none.</param>
/// <param name="IsMember">An archive member is readable only until the next input is taken.</param>
internal sealed record BatchInput(string Name, Func<CancellationToken, Stream> Open, bool IsMember = false)
{
    public static BatchInput Failed(string name, Exception cause) => new(name, _ => throw cause);
}
