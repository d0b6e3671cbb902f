using System.Text;
using SatCluster.Solver.Formulas.Parsing;

namespace SatCluster.Solver.Proofs.Checking.Reading;

/// <summary>Names a file that is handed in as a proof but is neither LRAT nor DRAT.</summary>
internal static class ForeignProofs
{
    private const int LongestLine = 80;

    /// <summary>What a file with this start looks like, or null.</summary>
    public static string? NameOf(ReadOnlySpan<byte> start)
    {
        start = start.StartsWith(Encoding.UTF8.Preamble) ? start[3..] : start;
        if (start is [(byte)'a' or (byte)'d' or (byte)'o' or (byte)'i', ..] && start.Contains((byte)0))
            return (char)start[0] switch { 'o' => "binary FRAT", 'i' => "binary IDRUP or LIDRUP", _ => null };

        ReadOnlySpan<byte> text = start.TrimStart(" \t\r\n"u8);
        while (text is [(byte)'c', ..] && text.IndexOfAny("\r\n"u8) is >= 0 and int end)
            text = text[end..].TrimStart(" \t\r\n"u8);

        string[] words = Encoding.Latin1.GetString(text[..Math.Min(text.Length, LongestLine)])
            .Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        return words switch
        {
            ["pseudo-Boolean", "proof", ..] => "a VeriPB proof",
            ["o" or "a", [>= '1' and <= '9', ..], ..] => "FRAT ('frat-rs elab' turns it into LRAT)",
            ["p", "idrup" or "lidrup", ..] or ["i" or "q", _, ..] => "IDRUP or LIDRUP",
            ["p", "cnf", ..] => "a formula",
            ["s" or "v" or "SAT" or "UNSAT", ..] => "a solver's output",
            [['(', ..], ..] => "an SMT proof",
            [[(>= '0' and <= '9') or '-' or 'd', ..], ..] => null,
            _ => ForeignFormats.FromText(text, atStart: true),
        };
    }
}
