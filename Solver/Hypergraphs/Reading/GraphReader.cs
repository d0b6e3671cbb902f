using System.Text;
using System.Text.RegularExpressions;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Input;
using SatCluster.Solver.Formulas.Parsing;

namespace SatCluster.Solver.Hypergraphs.Reading;

/// <summary>Reads a graph or bihypergraph in any of its formats, compressions and encodings.</summary>
/// <param name="options">How forgiving to be. The limit on variables applies to vertices.</param>
/// <param name="format">The format, or null to tell it from the file's name and start.</param>
internal sealed partial class GraphReader(ReadOptions options, GraphFormat? format = null)
{
    /// <summary>What was irregular about the input, each with its file and line.</summary>
    public List<string> Warnings { get; } = [];

    /// <exception cref="FormulaException">The stream cannot be read, or does not hold a graph.</exception>
    public Bihypergraph Read(Stream stream, string name, CancellationToken cancellation)
    {
        return TextInput.Parse(stream, name, options.MaxBytes, Parse, cancellation);

        Bihypergraph Parse(Scanner scanner)
        {
            var source = new GraphSource(scanner, options, Warnings, cancellation);
            return (format ?? Detect(scanner, name)) switch
            {
                GraphFormat.Col => ColReader.Read(source),
                GraphFormat.Hgr => HgrReader.Read(source),
                _ => new NamedSetsReader(source, mayBeHgr: format is null).Read(),
            };
        }
    }

    /// <summary>Almost any text reads as sets of names, so what is plainly something else is refused here.</summary>
    private static GraphFormat Detect(Scanner scanner, string name)
    {
        ReadOnlySpan<byte> bytes = scanner.Input.Peek(InputBuffer.Capacity);
        string start = Encoding.UTF8.GetString(bytes).ReplaceLineEndings("\n");
        Match header = DimacsHeader().Match(start);
        if (header.Groups["graph"].Success || EdgeLines().IsMatch(start))
            return GraphFormat.Col;

        string? foreign = header.Success ? "a formula ('solve' reads those)"
            : OtherGraphLanguage().IsMatch(start) ? "a graph in DOT, GML or Matrix Market"
            : bytes is [(byte)'<', ..] || ForeignFormats.IsTar(bytes) || Unreadable().IsMatch(start)
                ? ForeignFormats.FromText(bytes, atStart: true) ?? "markup or binary data"
            : null;
        if (foreign is not null)
            throw scanner.Error($"this looks like {foreign}, not a graph in the formats text, col or hgr");

        return Extension().Match(name).Groups[1].Value.ToUpperInvariant() switch
        {
            "COL" => GraphFormat.Col,
            "HGR" => GraphFormat.Hgr,
            _ => GraphFormat.Text,
        };
    }

    [GeneratedRegex(@"(?im)^\uFEFF?[^\S\n]*p\s+(?:(?<graph>edges?|col)|w?cnf)\s+\d+\s+\d+")]
    private static partial Regex DimacsHeader();

    [GeneratedRegex(@"(?m)^(?:e \d+ \d+\n){2}")]
    private static partial Regex EdgeLines();

    [GeneratedRegex(@"\A\uFEFF?\s*(?:%%MatrixMarket|(?:strict\s+)?(?:di)?graph\b[^\n{\[]*\s*[{\[])")]
    private static partial Regex OtherGraphLanguage();

    [GeneratedRegex(@"\A(?:version https://git-lfs|%PDF|\{\\rtf|\{\s*""[^""\n]*""\s*:)|\x00")]
    private static partial Regex Unreadable();

    [GeneratedRegex(@"\.(col|hgr)(?:\.(?:gz|xz|lzma|bz2|zst))?\z", RegexOptions.IgnoreCase)]
    private static partial Regex Extension();
}
