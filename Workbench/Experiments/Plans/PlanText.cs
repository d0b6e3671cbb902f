using System.Text;
using System.Text.Json;
using System.Text.Unicode;
using SatCluster.Silo.Inputs;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Input;

namespace SatCluster.Workbench.Experiments.Plans;

/// <summary>Reads a plan's JSON as people save it: with comments, trailing commas, a BOM or in UTF-16.</summary>
internal static class PlanText
{
    private const int MostBytes = 64 << 20;

    private static readonly JsonDocumentOptions Lenient =
        new() { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true };

    /// <exception cref="FormulaException">The file cannot be read, or is not JSON.</exception>
    public static PlanNode Read(string path, CancellationToken cancellation)
    {
        string name = InputPath.NameOf(path);
        using Stream file = InputPath.Open(path, cancellation);
        ReadOnlySpan<byte> text = TextInput.Parse(file, name, MostBytes, AllOf, cancellation);
        if (text.StartsWith(Encoding.UTF8.Preamble))
            text = text[Encoding.UTF8.Preamble.Length..];
        if (text.Trim(" \t\r\n"u8).IsEmpty)
            throw new FormulaException(name, 0, "the plan is empty");

        Utf8.ToUtf16(text, new char[text.Length], out int valid, out _, replaceInvalidSequences: false);
        if (valid < text.Length)
            throw new FormulaException(name, text[..valid].Count((byte)'\n') + 1, "this is not UTF-8; save it as that");

        try
        {
            return new PlanNode(JsonElement.Parse(text, Lenient), name, Place: "");
        }
        catch (JsonException mistake)
        {
            // The rest of the library's message counts lines from 0.
            string cause = mistake.Message.Split(" LineNumber:")[0].TrimEnd('.');
            throw new FormulaException(name, mistake.LineNumber + 1 ?? 0, $"a plan is JSON, and this is not: {cause}");
        }
    }

    private static byte[] AllOf(Scanner scanner)
    {
        using var bytes = new MemoryStream();
        scanner.Input.CopyTo(bytes);
        return bytes.ToArray();
    }
}
