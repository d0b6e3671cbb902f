using System.Diagnostics;

namespace SatCluster.Tester;

/// <summary>Turns a failed debug assertion, which would end the process, into a failure that can be shrunk.</summary>
internal sealed class ThrowingListener : DefaultTraceListener
{
    public override void Fail(string? message, string? detailMessage) =>
        throw new InvalidOperationException($"An assertion failed: {message} {detailMessage}");
}
