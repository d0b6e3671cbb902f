using System.Text;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Hypergraphs;
using SatCluster.Solver.Hypergraphs.Reading;

namespace SatCluster.Solver.Tests.Hypergraphs;

/// <summary>Each sample is the paw: the triangle 1, 2, 3 with an edge from 3 to 4.</summary>
public sealed class GraphFormatTests
{
    private const string Paw = "4: 1-2 1-3 2-3 3-4";

    public static TheoryData<string, string> Samples => new()
    {
        { "g", "1 2\n1 3\n2 3\n3 4\n" },
        { "g", "c paw\np edge 4 4\ne 1 2\ne 1 3\ne 2 3\ne 3 4\n" },
        { "g", "c paw\np sp 4 5\na 1 2 7\na 2 1 7\na 1 3 9\na 2 3 1\na 3 4 2\n" },
        { "g", "p max 4 4\nn 1 s\nn 4 t\na 1 2 7\na 1 3 9\na 2 3 1\na 3 4 2\n" },
        { "g", "p tw 4 4\n1 2\nc paw\n1 3\n2 3\n3 4\n" },
        { "g", "%MatrixMarket matrix coordinate pattern symmetric\n4 4 4\n2 1\n3 1\n3 2\n4 3\n" },
        { "g", "%%MatrixMarket matrix coordinate real general\n% paw\n4 4 4\n1 2 .5\n3 1 -1e3\n3 2 2\n4 3 1\n" },
        { "g", "%%MatrixMarket matrix array real symmetric\n4 4\n0\n1\n1\n0\n0\n1.5\n0\n0\n1\n0.0\n" },
        { "g", "%%MatrixMarket matrix array integer skew-symmetric\n4 4\n1\n1\n0\n1\n0\n1\n" },
        { "g.mtx", "4 4 4\n2 1\n3 1\n3 2\n4 3\n" },
        { "g", "1 2 {}\n1 3 {'weight': 2, 'colour': 'red'}\n2 3 {}\n3 4 {}\n" },
        { "g.edgelist", "# paw\n1 2 0.5\n1 3 4\n2 3 1.5\n3 4 9\n" },
        { "g.edgelist.txt", "1 2 5\n1 3 5\n2 3 5\n3 4 5\n" },
        { "g", "Weight Source Target\n7 1 2\n7 1 3\n7 2 3\n7 3 4\n" },
        { "g", "#write.py\n# GMT Mon Jan  5 10:00:00 2026\n# \n1 2 3\n2 3\n3 4\n4\n" },
        { "g.adjlist", "1 2 3\n2 1 3\n3 1 2 4\n4 3\n" },
        { "g.graph", "% paw\n4 4\n2 3\n1 3\n% hub\n1 2 4\n3\n" },
        { "g.metis", "4 4 011\n9 2 5 3 5\n9 1 5 3 5\n9 1 5 2 5 4 5\n9 3 5\n" },
        { "g.hgr", "4 4\n1 2\n1 3\n2 3\n3 4\n" },
        { "g.rudy", "4 4\n1 2 1\n1 3 -1\n2 3 1\n3 4 1\n" },
        { "g", "*Vertices 4\n1 1 0.0 0.0\n*Arcs\n1 2 1.0\n*Edgeslist\n3 1 2 4\n" },
    };

    public static TheoryData<string, string> Markup => new()
    {
        { "g", "Cx\n" },
        { "g", ">>graph6<<Cx\n" },
        {
            "g",
            "Creator \"a\nb [\"\ngraph [\nnode [ id 0 label \"1\" graphics [ id 9 ] ]\n" +
            "node [ id 1 label \"&#50;\" ]\n" +
            "node [ id 2 label \"3\" ] node [ id 3 label \"4\" ] # all\nedge [ source 0 target 1 ]\n" +
            "edge [ target 0 source 2 ] edge [ source 1 target 2 ] edge [ source 2 target 3 weight 2 ]\n]\n"
        },
        {
            "g",
            "<?xml version='1.0' encoding='utf-8'?>\n<graphml xmlns='urn:g'><graph><node id='1'/>\n" +
            "<edge source='1' target='2'/><edge source='1' target='3'/><edge source='3' target='2'/>\n" +
            "<hyperedge><endpoint node='3'/><endpoint node='4'/></hyperedge></graph></graphml>\n"
        },
    };

    [Theory]
    [MemberData(nameof(Samples))]
    [MemberData(nameof(Markup))]
    public void A_format_is_known_and_read_as_editors_save_it(string name, string text)
    {
        string windows = text.Replace("\n", "\r\n"), padded = text.Replace("\n", " \n");

        Assert.All(
            [text, text.TrimEnd(), windows, $"\uFEFF{windows}\r\n", text.Replace('\n', '\r'), padded],
            variant => AssertPaw(name, Encoding.UTF8.GetBytes(variant)));
        AssertPaw(name, [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(windows)]);
    }

    [Theory]
    [MemberData(nameof(Samples))]
    public void A_format_is_read_as_spreadsheets_save_it(string name, string text)
    {
        string[][] rows = [.. text.TrimEnd().Split('\n').Select(line => line.Split(' '))];
        int width = rows.Max(row => row.Length);

        Assert.All(["\t", ",", ";"], separator => AssertPaw(name, Encoding.UTF8.GetBytes(string.Concat(rows.Select(
            row => string.Join(separator, row.Concat(Enumerable.Repeat("", width - row.Length))) + "\r\n")))));
    }

    [Theory]
    [InlineData("g.csv", "New York,Boston\r\n\"Rome, NY\",Boston\r\n", "3: Boston-New York Boston-Rome, NY")]
    [InlineData("g", "sep=;\n;from;to;km\n0;New York;Bath;0,5\n;;;\n1;Bath;;\n2;Ely;;\n", "3: Bath-New York")]
    [InlineData("g", "from,to\nNew York,Ely\nBath,New\u00A0York\n", "3: Bath-New York Ely-New York")]
    [InlineData("g.adjlist", "a: b, c\nb: c\nc:\n", "3: a-b a-c b-c")]
    [InlineData("g.graph", "3 1\n3\n\n1\n", "3: 1-3")]
    [InlineData("g.graph", "a b c\n", "3: a-b-c")]
    [InlineData("g", "*vertices 2\n1 \"New York\"\n2 Ely\n*edges\n2 1\n", "2: Ely-New York")]
    public void Names_and_lone_vertices_are_kept(string name, string text, string expected) =>
        Assert.Equal(expected, Show(GraphText.Read(text, name)));

    [Theory]
    [InlineData("1 2 0.5\n1 3 1.5\n2 3 2\n3 4 1\n", "edgelist")]
    [InlineData("1 2 1\n1 3 1\n2 3 1\n3 4 1\n", "edgelist")]
    [InlineData("1 2 3\n2 3\n3 4\n4\n", "adjlist")]
    [InlineData("1 2 3\n2 1 3\n3 1 2 4\n4 3\n", "adjlist")]
    [InlineData("0 1 1 0\n1 0 1 0\n1 1 0 1\n0 0 1 0\n", "matrix")]
    [InlineData(",4,3,2,1\n4,0,1,0,0\n3,1,0,1,1\n2,0,1,0,1\n1,0,1,1,0\n", "matrix")]
    [InlineData("4 4 1\n2 5 3 5\n1 5 3 5\n1 5 2 5 4 5\n3 5\n", "metis")]
    [InlineData("4 4 4\n2 1\n3 1\n3 2\n4 3\n", "mtx")]
    [InlineData("4 4\n1 2 1\n1 3 -1\n2 3 1\n3 4 1\n", "rudy")]
    public void A_file_that_could_be_two_things_needs_its_format(string text, string format)
    {
        FormulaException error = Assert.Throws<FormulaException>(() => GraphText.Read(text));

        Assert.Matches($"give --format .*{format}", error.Message);
        Assert.Equal(Paw, Show(GraphText.Read(text, reader: ReaderOf(format))));
        Assert.NotEqual(Paw, Show(GraphText.Read(text, reader: ReaderOf("text"))));

        static GraphReader ReaderOf(string name) => new(ReadOptions.Default, Enum.Parse<GraphFormat>(name, true));
    }

    [Theory]
    [InlineData("1 2 3\n1 4 5\n2 4 6\n", "--format text or edgelist")]
    [InlineData("a b c\nd\n", "--format text or adjlist")]
    [InlineData("4 3\n1 2\n2 3\n3 4\n", "--format text or rudy")]
    [InlineData("u v\n1 2\n2 3\n", "a title or a header")]
    [InlineData("from,to,km\na,b,3\nTotal,,3\n", "no second vertex")]
    [InlineData("My graph\n\nfrom,to\na,b\n", "above this header row")]
    [InlineData("%%MatrixMarket matrix coordinate pattern general\n2 2 2\n1 1\n1 2\n", "the diagonal")]
    public void A_reading_that_is_only_likely_gets_a_warning(string text, string doubt)
    {
        var reader = new GraphReader(ReadOptions.Default);

        Assert.NotEmpty(GraphText.Read(text, reader: reader).E);
        Assert.Contains(doubt, Assert.Single(reader.Warnings));
    }

    [Theory]
    [InlineData("g.mtx", "2 3 1\n1 2\n", "is square")]
    [InlineData("g.mtx", "3 3 2\n1 2\n", "may be cut off")]
    [InlineData("g.graph", "3 2\n2\n\n1 3\n2\n", "more lines than the 3 vertices")]
    [InlineData("g.graph", "3 2\n2\n1 3\n", "from both ends")]
    [InlineData("g.edgelist", "a b\nb c d\n", "give --format edgelist or text")]
    [InlineData("g", "#x\n# GMT now\n# \n0 1\n1 {}\n", "multiline adjacency list")]
    [InlineData("g", "Cx\nCx\n", "more than one graph")]
    [InlineData("g.g6", "Dx\n", "cut off")]
    [InlineData("g", "graph [ node [ id 1 ]", "is not closed")]
    [InlineData("g", "<graphml><graph><node id='1'/>", "XML is malformed")]
    [InlineData("g", "*Vertices 2\n*Edges\n1 3\n", "line 3: expected a number from 1 to 2")]
    [InlineData("g", "p hs 3 1\n1 2 3\n", "the DIMACS problem 'p hs'")]
    [InlineData("g", "<?xml version='1.0'?>\n<gexf>", "GEXF")]
    [InlineData("g", ":Fa@x^\n", "sparse6")]
    [InlineData("g", "[[1, 2], [2, 3]]", "this looks like")]
    public void What_cannot_be_read_is_refused_with_the_cause(string name, string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<FormulaException>(() => GraphText.Read(text, name)).Message);

    private static void AssertPaw(string name, byte[] content)
    {
        var reader = new GraphReader(ReadOptions.Default);
        Assert.Equal(Paw, Show(reader.Read(new MemoryStream(content), name, CancellationToken.None)));
        Assert.Empty(reader.Warnings);
    }

    private static string Show(Bihypergraph graph) => $"{graph.VertexCount}: " + string.Join(' ', graph.E
        .Select(edge => string.Join('-', edge.Select(graph.NameOf).Order(StringComparer.Ordinal)))
        .Order(StringComparer.Ordinal));
}
