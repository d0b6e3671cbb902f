using System.Runtime.InteropServices;

namespace SatCluster.Client.Terminal;

/// <summary>
/// Tells a command that streams when its reader has gone, as after <c>| head</c>. .NET ignores SIGPIPE, and drops what
/// is written to a closed pipe in silence.
/// </summary>
internal static partial class OutputPipe
{
    private const short ErrorOrHangUp = 0x08 | 0x10;

    public static bool IsClosed
    {
        get
        {
            var output = new PolledFile { Descriptor = 1 };
            return !OperatingSystem.IsWindows() && Poll(ref output, 1, 0) > 0 && (output.Happened & ErrorOrHangUp) != 0;
        }
    }

    [LibraryImport("libc", EntryPoint = "poll")]
    private static partial int Poll(ref PolledFile files, nuint count, int milliseconds);

    [StructLayout(LayoutKind.Sequential)]
    private struct PolledFile
    {
        public int Descriptor;
        public short Wanted;
        public short Happened;
    }
}
