using System.Net;
using System.Text.RegularExpressions;
using SatCluster.Solver.Formulas.Input;

namespace SatCluster.Solver.Hypergraphs.Reading;

/// <summary>Reads GML, a tree of keys and values, for the ids and labels of its nodes and the ends of edges.</summary>
internal static partial class GmlReader
{
    public static Bihypergraph Read(GraphSource source)
    {
        var edges = new EdgeSet(source);
        var labels = new Dictionary<int, string?>();
        var fields = new Dictionary<string, string>();
        var path = new Stack<string>();
        string? key = null;
        int graphs = 0;
        foreach (string token in Tokens(source))
        {
            if (key is null && token != "]")
            {
                key = token;
                continue;
            }

            if (token == "[")
            {
                path.Push(key!);
                if (path.Count == 1 && key == "graph" && ++graphs > 1)
                    throw source.Scanner.Error("the file holds more than one graph");
            }
            else if (token != "]")
            {
                if (path.Count == 2)
                    fields[key!] = WebUtility.HtmlDecode(token.Trim('"'));
            }
            else if (key is not null || !path.TryPop(out string? closed))
            {
                throw source.Scanner.Error("']' is out of place");
            }
            else if (path.Count == 1)
            {
                if (closed == "node")
                    labels[Vertex("id")] = fields.GetValueOrDefault("label");
                else if (closed == "edge")
                    edges.Add(Vertex("source"), Vertex("target"));
                fields.Clear();
            }

            key = null;
        }

        return path.Count == 0
            ? edges.Named().Labelled([.. Enumerable.Range(0, source.Names.Count).Select(labels.GetValueOrDefault)])
            : throw source.Scanner.Error($"'{path.Peek()} [' is not closed; the file may be cut off");

        int Vertex(string field) => source.VertexOf(
            fields.GetValueOrDefault(field) ?? throw source.Scanner.Error($"this node or edge has no {field}"));
    }

    private static IEnumerable<string> Tokens(GraphSource source)
    {
        bool inString = false;
        while (source.Scanner.SkipSpace() is not (Scanner.End or Scanner.ControlZ))
        {
            // A string may go on over lines. Its first part stands for it.
            string line = source.ReadLine();
            int start = inString ? line.IndexOf('"') + 1 : 0;
            if (inString && start == 0)
                continue;

            inString = false;
            for (Match token = Token().Match(line, start); token is { Success: true, Value: not ['#', ..] };
                token = token.NextMatch())
            {
                inString = token.Value is "\"" or ['"', .., not '"'];
                yield return token.Value;
            }
        }
    }

    [GeneratedRegex(@"""[^""]*""?|[\[\]]|[^\s\[\]""\u001A]+")]
    private static partial Regex Token();
}
