using System.Text;
using SatCluster.Silo.Inputs;
using SatCluster.Solver.Formulas.Input;

namespace SatCluster.Workbench.Inputs;

/// <summary>Tells formulas and archives from other files: by name where that is clear, else by content.</summary>
internal static class InputKinds
{
    /// <summary>How far into a file its header is looked for.</summary>
    public const int HeadLength = 64 * 1024;

    private const int TarMagicOffset = 257;

    private static readonly string[] CompressionSuffixes = [".gz", ".xz", ".lzma", ".bz2", ".zst", ".zstd"];

    public static InputKind OfName(string name)
    {
        string suffix = Path.GetExtension(WithoutCompression(name)).ToLowerInvariant();
        return suffix switch
        {
            ".cnf" or ".icnf" or ".dimacs" => InputKind.Formula,
            ".tar" or ".tgz" or ".txz" or ".tbz" or ".tbz2" or ".tzst" => InputKind.Tar,
            ".zip" => InputKind.Zip,
            _ => InputKind.Other,
        };
    }

    public static string WithoutCompression(string name) =>
        CompressionSuffixes.Contains(Path.GetExtension(name).ToLowerInvariant()) ? name[..name.LastIndexOf('.')] : name;

    /// <summary>Version control, and the copies of file attributes that macOS leaves beside formulas.</summary>
    public static bool IsHidden(string fileName) => fileName is ['.', ..] and not ("." or "..") or "__MACOSX";

    /// <summary>Looks inside a file, through any compression.</summary>
    public static InputKind OfFile(string path, CancellationToken cancellation)
    {
        if (InputPath.MayBlock(path))
            return InputKind.Other;

        using Stream file = InputPath.Open(path, cancellation);
        using Stream content = Decompression.Open(file, cancellation: cancellation);
        byte[] head = new byte[HeadLength];
        return OfContent(head.AsSpan(0, content.ReadAtLeast(head, head.Length, throwOnEndOfStream: false)));
    }

    public static InputKind OfContent(ReadOnlySpan<byte> head)
    {
        if (head.StartsWith("PK\u0003\u0004"u8))
            return InputKind.Zip;
        if (head.Length > TarMagicOffset && head[TarMagicOffset..].StartsWith("ustar"u8) && head.Contains((byte)0))
            return InputKind.Tar;

        return StartsWithHeader(head) ? InputKind.Formula : InputKind.Other;
    }

    private static bool StartsWithHeader(ReadOnlySpan<byte> head)
    {
        foreach (ReadOnlySpan<char> line in Encoding.UTF8.GetString(head).AsSpan().TrimStart('\uFEFF').EnumerateLines())
        {
            ReadOnlySpan<char> text = line.TrimStart();
            if (text is [] or ['c' or 'C', ..])
                continue;

            return text is ['p' or 'P', .. var rest]
                && rest.TrimStart().StartsWith("cnf", StringComparison.OrdinalIgnoreCase);
        }

        return false;
    }
}
