using System.Text;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Hypergraphs;
using SatCluster.Solver.Hypergraphs.Reading;

namespace SatCluster.Solver.Tests.Hypergraphs;

public sealed class GraphReaderTests
{
    [Theory]
    [InlineData("g", "a b\nc d e\n", "5: {a,b} {c,d,e}")]
    [InlineData("g", "\uFEFF# title\r\na,b,,\r\n,,,\r\nb;\u00A0a # again\rb\tc c\u001A", "3: {a,b} {b,c}")]
    [InlineData("g", "{a, b}, {b, c} {}", "3: {a,b} {b,c} {}")]
    [InlineData("g", "V: z\ne : a b\nF:a\na z", "3: {a,b} {z,a} || {a} {z,a}")]
    [InlineData("g", "E: a b\nF: b a", "2: {a,b}")]
    [InlineData("g", "\"New York\" \"6\"\" #\" Zürich C#", "4: {\"New York\",\"6\"\" #\",Zürich,\"C#\"}")]
    [InlineData("g", "1 2\n2 3\n3 1\n", "3: {1,2} {2,3} {1,3}")]
    [InlineData("g", "c a path\r\nP COL 4 2\r\nn 1 7\r\ne 1 2\r\ne 2 1\r\ne 3 2 c last\r\n", "4: {1,2} {2,3}")]
    [InlineData("g.col", "p edge 2 2\ne 1 2\ne 2 1", "2: {1,2}")]
    [InlineData("g.col", "p edge 2 1\nx seed 7\nd 2 L2\nv 0.5 0.1\ne 1 2\ns 1\nl 1 1\n", "2: {1,2}")]
    [InlineData("g.HGR.gz", "% two\n2 4\n1 2 3 % first\n\n4 2\n", "4: {1,2,3} {2,4}")]
    [InlineData("g.hgr", "2 3 11\n9 1 2\n8 2 3\n5\n5\n5\n", "3: {1,2} {2,3}")]
    public void Each_format_is_read_as_people_write_it(string name, string text, string expected)
    {
        var reader = new GraphReader(ReadOptions.Default);

        Assert.Equal(expected, GraphText.Show(GraphText.Read(text, name, reader)));
        Assert.Empty(reader.Warnings);
    }

    [Theory]
    [InlineData("g", "# nothing\n", "no vertices and no sets")]
    [InlineData("g", "a b\nE:\nc d", "line 2: 'E:' needs its sets on the same line")]
    [InlineData("g", "a: b c", "'a:' is not a label")]
    [InlineData("g", "a -- b", "'--' is not a label")]
    [InlineData("g", "{a b", "'{' is not closed")]
    [InlineData("g", "{a b} c", "'c' is outside the braces")]
    [InlineData("g", "\"a b", "a quote is not closed")]
    [InlineData("g", "2 3\n1 2\n2 3\n", "give --format")]
    [InlineData("g", "p cnf 2 1\n1 2 0\n", "looks like a formula")]
    [InlineData("g", "<!DOCTYPE html>\n<html>", "looks like an HTML")]
    [InlineData("g", "graph G {\na -- b\n}", "looks like a graph in DOT")]
    [InlineData("g", "e 1 2\ne 2 3\n", "expected the header")]
    [InlineData("g", "p edge 2 1\ne 1 3", "line 2: vertex 3 is beyond the 2")]
    [InlineData("g", "p edge 2 1\ne 0 1", "numbered from 1")]
    [InlineData("g", "p edge 2 1\ne 1\n2", "expected a vertex, found the end of the line")]
    [InlineData("g", "p edge 3 1\ne 1 2 3", "an edge has two vertices")]
    [InlineData("g", "p edge 3 2\ne 1 2\n", "declares 2 edges, but the file has 1; it may be cut off (--relaxed")]
    [InlineData("g", "p edge 2000000000 0", "the limit is")]
    [InlineData("g.hgr", "2 3\n1 2\n", "may be cut off")]
    [InlineData("g.hgr", "1 3 7\n1 2\n", "the format 1, 10 or 11")]
    [InlineData("g.hgr", "2 3 10\n1 2\n1\n1\n1\n", "expected 3 weights")]
    public void An_error_names_its_cause(string name, string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<FormulaException>(() => GraphText.Read(text, name)).Message);

    [Theory]
    [InlineData("p edge 3 2\ne 1 2\n", "declares 2 edges")]
    [InlineData("p edge 3 1\ne 1 2\ne 2 3\n", "declares 1 edges")]
    [InlineData("p edge 3 1\ne 2 2\n", "an edge to itself")]
    public void What_is_irregular_is_read_with_a_warning(string text, string flaw)
    {
        var reader = new GraphReader(new ReadOptions { Relaxed = true });

        Assert.NotEmpty(GraphText.Read(text, reader: reader).E);
        Assert.Contains(flaw, Assert.Single(reader.Warnings));
    }

    [Theory]
    [InlineData("utf-16")]
    [InlineData("latin1")]
    public void Names_survive_other_encodings(string encoding)
    {
        using var file = new MemoryStream(Encoding.GetEncoding(encoding).GetBytes("René Renè\n"));

        Bihypergraph graph = new GraphReader(ReadOptions.Default).Read(file, "g", CancellationToken.None);

        Assert.Equal("2: {René,Renè}", GraphText.Show(graph));
    }

    [Fact]
    public void A_code_page_that_is_not_Latin_1_is_refused()
    {
        using var shiftJis = new MemoryStream([(byte)'a', (byte)' ', 0x83, 0x7B, 0x83, 0x7D]);
        var reader = new GraphReader(ReadOptions.Default);

        Assert.Contains(
            "save it as UTF-8", Assert.Throws<FormulaException>(() => reader.Read(shiftJis, "g", default)).Message);
    }

    [Fact]
    public void Names_stay_text_in_a_drawing()
    {
        Bihypergraph graph = GraphText.Read("E: \"x\"\"]; <b>&lt;\" \\N\\\nF: \\N\\ node \u001B[2J");
        using var text = new StringWriter { NewLine = "\n" };

        GraphvizWriter.Write(text, graph, [0, 1, 0, 0]);

        Assert.Equal(
            """
            graph {
              node [style=filled, fillcolor=white];
              v0 [label="x\"]; <b>&amp;lt;", fillcolor="0.0000 0.45 1"];
              v1 [label="\\N\\", fillcolor="0.5000 0.45 1"];
              v2 [label="node", fillcolor="0.0000 0.45 1"];
              v3 [label="\\u001B[2J", fillcolor="0.0000 0.45 1"];
              v0 -- v1 [style=dashed];
              s1 [shape=point, fillcolor=black];
              s1 -- v1 [style=dotted];
              s1 -- v2 [style=dotted];
              s1 -- v3 [style=dotted];
            }

            """,
            text.ToString());
    }
}
