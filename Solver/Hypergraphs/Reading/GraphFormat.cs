namespace SatCluster.Solver.Hypergraphs.Reading;

internal enum GraphFormat
{
    /// <summary>Sets of named vertices.</summary>
    Text,

    /// <summary>A DIMACS graph.</summary>
    Col,

    /// <summary>An hMETIS hypergraph.</summary>
    Hgr,
}
