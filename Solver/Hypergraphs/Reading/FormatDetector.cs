using System.Text;
using System.Text.RegularExpressions;
using SatCluster.Solver.Formulas.Input;
using SatCluster.Solver.Formulas.Parsing;

namespace SatCluster.Solver.Hypergraphs.Reading;

/// <summary>
/// Tells a graph's format by its start, or else by its name. Almost any text reads as sets of names, so what is plainly
/// something else is refused here, and <see cref="Lookalikes"/> judges the rest.
/// </summary>
internal static partial class FormatDetector
{
    public static GraphFormat Detect(Scanner scanner, string name)
    {
        ReadOnlySpan<byte> bytes = scanner.Input.Peek(InputBuffer.Capacity);
        string start = Encoding.UTF8.GetString(bytes).ReplaceLineEndings("\n").Trim().Trim('\uFEFF', '\u001A').Trim();
        Match mark = Signature().Match(start);
        if (mark.Success)
            return Enum.GetValues<GraphFormat>().First(format => mark.Groups[$"{format}"].Success);
        if (Graph6Reader.Fits(start, isWhole: bytes.Length < InputBuffer.Capacity))
            return GraphFormat.Graph6;
        if (Foreign(start, bytes) is { } foreign)
            throw scanner.Error($"this looks like {foreign}; --format lists what can be read");
        if (EdgeListReader.HasHeader(start))
            return GraphFormat.Edgelist;

        return Extension().Match(name).Groups["format"].Value.ToUpperInvariant() switch
        {
            "COL" => GraphFormat.Col,
            "HGR" => GraphFormat.Hgr,
            "EDGELIST" or "EDGES" or "EL" or "NCOL" => GraphFormat.Edgelist,
            "ADJLIST" => GraphFormat.Adjlist,
            "MTX" => GraphFormat.Mtx,
            "METIS" => GraphFormat.Metis,
            "GRAPH" when MetisHeader().IsMatch(start) => GraphFormat.Metis,
            "RUDY" => GraphFormat.Rudy,
            "GML" => GraphFormat.Gml,
            "G6" => GraphFormat.Graph6,
            _ => GraphFormat.Text,
        };
    }

    /// <summary>Whether the name is that of a spreadsheet's export, whose cells may hold blanks.</summary>
    public static bool IsTable(string name) => Extension().Match(name).Groups["table"].Success;

    private static string? Foreign(string start, ReadOnlySpan<byte> bytes)
    {
        GroupCollection found = ForeignSignature().Match(start).Groups;
        return found["formula"].Success ? "a formula ('solve' reads those)"
            : found["dot"].Success ? "a graph in DOT"
            : found["gexf"].Success ? "a graph in GEXF"
            : found["leda"].Success ? "a graph in LEDA's format"
            : found["nauty"].Success ? "a graph in sparse6 or digraph6"
            : found["steiner"].Success ? "a Steiner tree problem"
            : found["tsplib"].Success ? "a graph in TSPLIB's format"
            : found["office"].Success ? "a spreadsheet or a zip archive, whose table must be saved as CSV"
            : found["problem"].Success ? $"the DIMACS problem '{found["problem"]}'"
            : found["other"].Success || ForeignFormats.IsTar(bytes)
                ? ForeignFormats.FromText(bytes, atStart: true) ?? "markup or binary data"
            : null;
    }

    /// <summary>Each group has the name of its format. A spreadsheet may have put its separators for blanks.</summary>
    [GeneratedRegex(
        """
        (?<Mtx> \A "? %%? [\ ]? (?i:MatrixMarket) )
        | (?<Col> ^ [^\S\n]* "? (?i: p [^\w\n]+ (?:edges?|col|sp|max|min|asn|tw|td|tdp|tww|ds|cep) ) (?:[^\w\n]+ \d+){2}
            | ^ (?: e [\ ] \d+ [\ ] \d+ (?:\n|\z) ){2} )
        | (?<Graphml> \A < (?s:.*?) (?<=<) graphml \b )
        | (?<Gml> \A (?: \# .* \n \s* | (?:Creator|Version) \s+ (?:"[^"]*"|[\d.]+) \s+ )* graph \s* \[ )
        | (?<Pajek> ^ "? \* (?i:vertices) \W+ \d )
        | (?<Graph6> \A >>graph6<< )
        | (?<Adjlist> \A "? \# .* \n+ "? \# \W GMT \W )
        | (?<Edgelist> \A (?: \# .* \n )* [^\s{}:]+ [\s,;] [^\s{}]+ [\s,;] "? \{ (?: \} | ' [^'\n]* ' : ) )
        """,
        RegexOptions.Multiline | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Signature();

    [GeneratedRegex(
        """
        (?<formula> ^ [^\S\n]* (?i: p \s+ w?cnf ) \s+ \d+ \s+ \d+ )
        | \A (?: c \b .* \n )* (?<problem> p [\ ] [a-z]{2,} ) (?: [\ ] \d+ ){2}
        | (?<dot> \A (?: (?://|\#) .* \n \s* | /\* (?s:.*?) \*/ \s* )* (?:strict \s+)? (?:di)?graph \b [^\n{]* \s* \{ )
        | (?<gexf> \A < (?s:.*?) (?<=<) gexf \b )
        | (?<leda> ^ LEDA\.GRAPH )
        | (?<nauty> \A (?: >>(?:sparse|digraph)6<< | [:&] [?-~]+ $ ) )
        | (?<steiner> \A 33D32945 )
        | (?<tsplib> ^ (?:EDGE_DATA|NODE_COORD|EDGE_WEIGHT)_SECTION )
        | (?<office> \A PK \x03 \x04 )
        | (?<other> \x00 | \A (?: < | version [\ ] https://git-lfs | %PDF | \{\\rtf )
            | \A (?: \{ \s* "[^"\n]*" \s* : | \[ \s* [\[{] ) )
        """,
        RegexOptions.Multiline | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex ForeignSignature();

    [GeneratedRegex(@"\A(?:%.*\n)*\d+(?:[^\w\n]+\d+){1,3}[^\w\n]*(?:\n|\z)")]
    private static partial Regex MetisHeader();

    /// <summary>Notepad and spreadsheets add an extension of their own.</summary>
    [GeneratedRegex(
        @"(?:\.(?!txt|[ct]sv|gz|xz|lzma|bz2|zst)(?<format>\w+))?" +
        @"(?:\.txt|(?<table>\.[ct]sv))?(?:\.(?:gz|xz|lzma|bz2|zst))?\z",
        RegexOptions.IgnoreCase)]
    private static partial Regex Extension();
}
