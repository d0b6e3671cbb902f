using System.Text;
using System.Xml;

namespace SatCluster.Solver.Hypergraphs.Reading;

/// <summary>Reads the nodes, edges and hyperedges of GraphML. Nested graphs are one graph.</summary>
internal static class GraphmlReader
{
    public static Bihypergraph Read(GraphSource source)
    {
        // The text is UTF-8 by now, whatever its declaration says.
        using var text = new StreamReader(
            source.Scanner.Input, new UTF8Encoding(true, throwOnInvalidBytes: true), leaveOpen: true);
        try
        {
            using var xml = XmlReader.Create(text, new XmlReaderSettings { DtdProcessing = DtdProcessing.Ignore });
            return Read(source, xml);
        }
        catch (XmlException fault)
        {
            source.Scanner.Line = fault.LineNumber;
            throw source.Scanner.Error($"the XML is malformed: {fault.Message}");
        }
        catch (DecoderFallbackException)
        {
            throw source.Scanner.Error("the text is not UTF-8; save it as that");
        }
    }

    private static Bihypergraph Read(GraphSource source, XmlReader xml)
    {
        var edges = new EdgeSet(source);
        List<int> endpoints = [];
        int graphs = 0;
        xml.MoveToContent();
        string space = xml.NamespaceURI;
        while (xml.Read())
        {
            source.Scanner.Line = ((IXmlLineInfo)xml).LineNumber;
            switch (xml.NodeType, xml.NamespaceURI == space ? xml.LocalName : "")
            {
                case (XmlNodeType.Element, "graph") when xml.Depth == 1 && ++graphs > 1:
                    throw source.Scanner.Error("the file holds more than one graph");
                case (XmlNodeType.Element, "node"):
                    Vertex("id");
                    break;
                case (XmlNodeType.Element, "edge"):
                    edges.Add(Vertex("source"), Vertex("target"));
                    break;
                case (XmlNodeType.Element, "endpoint"):
                    endpoints.Add(Vertex("node"));
                    break;
                case (XmlNodeType.EndElement, "hyperedge"):
                    edges.Add([.. endpoints]);
                    endpoints.Clear();
                    break;
            }
        }

        return edges.Named();

        int Vertex(string attribute) => source.VertexOf(
            xml.GetAttribute(attribute) ?? throw source.Scanner.Error($"this {xml.LocalName} has no {attribute}"));
    }
}
