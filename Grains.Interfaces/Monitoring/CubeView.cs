namespace SatCluster.Grains.Interfaces.Monitoring;

/// <summary>The numbers are stored.</summary>
internal enum CubeState
{
    /// <summary>Open, and no worker has it or a part of it.</summary>
    Waiting = 0,

    /// <summary>Open, and a worker has it or a part of it.</summary>
    Working = 1,

    Closed = 2,

    /// <summary>The model was found in it.</summary>
    Satisfied = 3,
}

/// <summary>A node of a cube tree. One without children may stand for a whole subtree.</summary>
/// <param name="Parent">Its parent's index; -1 at the root.</param>
/// <param name="Decision">The literal that it adds to its parent, as in the input; 0 at the root.</param>
/// <param name="State">Of it and all below it, as are the figures.</param>
/// <param name="Share">Its estimated part of the search space. Two children add up to their parent.</param>
/// <param name="Closed">How much of it is closed, from 0 to 1.</param>
/// <param name="Ticks">What it has cost.</param>
/// <param name="Cubes">How many cubes were closed in it.</param>
[GenerateSerializer, Immutable, Alias("satcluster.cube-view")]
internal readonly record struct CubeView(
    [property: Id(0)] int Parent,
    [property: Id(1)] int Decision,
    [property: Id(2)] CubeState State,
    [property: Id(3)] double Share,
    [property: Id(4)] double Closed,
    [property: Id(5)] long Ticks,
    [property: Id(6)] long Cubes);
