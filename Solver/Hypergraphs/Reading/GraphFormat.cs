namespace SatCluster.Solver.Hypergraphs.Reading;

/// <summary>The values of <c>--format</c>; docs/hypergraphs.md describes each.</summary>
internal enum GraphFormat
{
    /// <summary>Sets of named vertices.</summary>
    Text,

    /// <summary>A DIMACS or PACE graph.</summary>
    Col,

    /// <summary>An hMETIS hypergraph.</summary>
    Hgr,
    Edgelist,
    Adjlist,

    /// <summary>An adjacency matrix as a table.</summary>
    Matrix,

    /// <summary>Matrix Market.</summary>
    Mtx,
    Metis,

    /// <summary>The numbers of vertices and edges, and then the edges.</summary>
    Rudy,
    Pajek,
    Gml,
    Graphml,
    Graph6,
}
