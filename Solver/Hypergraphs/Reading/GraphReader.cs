using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Input;

namespace SatCluster.Solver.Hypergraphs.Reading;

/// <summary>Reads a graph or bihypergraph in any of its formats, compressions and encodings.</summary>
/// <param name="options">How forgiving to be. The limit on variables applies to vertices.</param>
/// <param name="format">The format, or null to tell it from the file's name and start.</param>
internal sealed class GraphReader(ReadOptions options, GraphFormat? format = null)
{
    /// <summary>What was irregular about the input, each with its file and line.</summary>
    public List<string> Warnings { get; } = [];

    /// <summary>The format that the latest input was read in.</summary>
    public GraphFormat Format { get; private set; }

    /// <exception cref="FormulaException">The stream cannot be read, or does not hold a graph.</exception>
    public Bihypergraph Read(Stream stream, string name, CancellationToken cancellation)
    {
        return TextInput.Parse(stream, name, options.MaxBytes, Parse, cancellation);

        Bihypergraph Parse(Scanner scanner)
        {
            Cells.SkipSeparatorLine(scanner);
            var source = new GraphSource(scanner, options, Warnings, cancellation) { IsGuessed = format is null };
            Format = format ?? FormatDetector.Detect(scanner, name);
            scanner.SplitsCells = Format
                is GraphFormat.Col or GraphFormat.Hgr or GraphFormat.Mtx or GraphFormat.Metis or GraphFormat.Rudy;
            return Format switch
            {
                GraphFormat.Col => ColReader.Read(source),
                GraphFormat.Hgr => HgrReader.Read(source),
                GraphFormat.Edgelist => new EdgeListReader(source).Read(),
                GraphFormat.Adjlist => AdjacencyReader.ReadLists(source),
                GraphFormat.Matrix => AdjacencyReader.ReadMatrix(source),
                GraphFormat.Mtx => MatrixMarketReader.Read(source),
                GraphFormat.Metis => MetisReader.Read(source),
                GraphFormat.Rudy => ColReader.ReadRudy(source),
                GraphFormat.Pajek => PajekReader.Read(source),
                GraphFormat.Gml => GmlReader.Read(source),
                GraphFormat.Graphml => GraphmlReader.Read(source),
                GraphFormat.Graph6 => Graph6Reader.Read(source),
                _ => new NamedSetsReader(source, FormatDetector.IsTable(name)).Read(),
            };
        }
    }
}
