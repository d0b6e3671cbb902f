using System.Text;
using SatCluster.Solver.Formulas.Input;

namespace SatCluster.Solver.Formulas.Parsing;

/// <summary>Names what people hand in by mistake, so that an error says more than "unexpected word".</summary>
internal static class ForeignFormats
{
    public const int TarHeaderLength = 512;

    private const string Wcnf = "WCNF (weighted MaxSAT)";

    public static bool IsTar(ReadOnlySpan<byte> start) =>
        start.Length >= TarHeaderLength && start[257..].StartsWith("ustar"u8) && start[..257].Contains((byte)0);

    /// <summary>The format that the word after a header's <c>p</c> announces, or null.</summary>
    public static string? FromHeader(Scanner scanner) => scanner.QuoteWord().Trim('\'').ToLowerInvariant() switch
    {
        "wcnf" => Wcnf,
        "qcnf" => "QDIMACS (a quantified formula)",
        "xcnf" or "xor" => "CNF with XOR constraints",
        "knf" or "cnf+" => "CNF with cardinality constraints",
        "pcnf" => "projected CNF with 'vp' lines (write 'p cnf' and 'c p show')",
        "gcnf" => "group-oriented CNF",
        "edge" or "edges" or "col" => "a DIMACS graph",
        "sat" or "satx" or "sate" or "satex" => "the DIMACS format for formulas that are not clauses",
        _ => null,
    };

    /// <summary>The format to which the text at a stray word belongs, or null.</summary>
    public static string? FromText(ReadOnlySpan<byte> text, bool atStart) =>
        (atStart ? FromSignature(text) : null) ?? FromLine(text);

    private static string? FromSignature(ReadOnlySpan<byte> text)
    {
        if (IsTar(text))
            return "a tar archive (batch reads those)";
        if (Decompression.Detect(text) != Compression.None)
            return "a file that was compressed twice";

        string start = Encoding.Latin1.GetString(text[..Math.Min(text.Length, TarHeaderLength)]);
        return start switch
        {
            _ when Starts("PK\x03\x04") || Starts("PK\x05\x06") => "a zip archive (batch reads those)",
            _ when Starts("7z\xBC\xAF") => "a 7z archive",
            _ when Starts("Rar!") => "a RAR archive",
            _ when Starts("\x1F\x9D") => "the output of compress (.Z)",
            _ when Starts("%PDF") => "a PDF document",
            _ when Starts("version https://git-lfs") => "a Git LFS pointer ('git lfs pull' fetches the file)",
            _ when Starts("aag ") || Starts("aig ") => "an AIGER circuit",
            _ when Starts("(set-") || Starts("(declare-") => "SMT-LIB",
            _ when Starts("* #variable") => "OPB (pseudo-Boolean constraints)",
            _ when Starts("s SAT") || Starts("s UNSAT") => "a solver's output",
            _ when Starts("{\\rtf") => "an RTF document",
            _ when Starts("{") => "JSON",
            _ when start.Contains('\0', StringComparison.Ordinal) => "binary data",
            _ => null,
        };

        bool Starts(string signature) => start.StartsWith(signature, StringComparison.Ordinal);
    }

    private static string? FromLine(ReadOnlySpan<byte> text)
    {
        if (text is [(byte)'<', (byte)'!' or (byte)'?' or (>= (byte)'A' and <= (byte)'z'), ..])
            return "an HTML or XML page, perhaps from a failed download";
        if (text.Length < 2 || text[1..].TrimStart(" \t"u8) is not [(byte)'-' or (>= (byte)'0' and <= (byte)'9'), ..])
            return null;

        bool standsAlone = text[1] is (byte)' ' or (byte)'\t';
        return (char)text[0] switch
        {
            'x' or 'X' => "CNF with XOR constraints",
            'a' or 'e' when standsAlone => "QDIMACS (a quantified formula)",
            'h' when standsAlone => Wcnf,
            'w' when standsAlone => "CNF with the weights of a weighted count",
            _ => null,
        };
    }
}
