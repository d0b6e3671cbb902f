using SatCluster.Solver.Formulas.Clauses;

namespace SatCluster.Solver.Parallelism.Cubes;

/// <summary>A node of a sketch. Its state and figures include all below it.</summary>
/// <param name="Parent">Its parent's index, which is lower; -1 at the root.</param>
/// <param name="Decision">What it adds to its parent.</param>
/// <param name="State">Where it stands.</param>
/// <param name="Share">Its estimated part of the whole search.</param>
/// <param name="Closed">How much of it is closed, from 0 to 1.</param>
/// <param name="Ticks">What it has cost.</param>
/// <param name="Cubes">How many cubes were closed in it.</param>
internal readonly record struct SketchedCube(
    int Parent, Literal Decision, SketchState State, double Share, double Closed, long Ticks, long Cubes);

internal enum SketchState
{
    Waiting = 0,
    Working = 1,
    Closed = 2,
    Satisfied = 3,
}

/// <summary>
/// The top of a cube tree, for people to look at. Unlike the tree it keeps what is closed, and it is bounded: a cube
/// too small to see is booked to the part that contains it.
/// </summary>
internal sealed class CubeSketch
{
    private const int MostParts = 511;
    private const double SmallestSplit = 1.0 / 160;

    private int _parts = 1;

    public CubeSketch(CubeNode root) => Root = root.Part = new Part(root);

    private Part Root { get; }

    public void NoteSplit(CubeNode cube, CubeNode first, CubeNode second)
    {
        if (cube.Part.Cube == cube && cube.Share >= SmallestSplit && _parts + 2 <= MostParts)
        {
            cube.Part.Halves = (first.Part = new Part(first), second.Part = new Part(second));
            _parts += 2;
        }
    }

    /// <summary>The parts in preorder.</summary>
    /// <param name="held">The cubes that workers have now.</param>
    public SketchedCube[] Draw(IEnumerable<CubeNode> held)
    {
        HashSet<Part> working = [.. held.Select(cube => cube.Part)];
        var drawn = new List<SketchedCube>(_parts);
        Add(Root, parent: -1);
        return [.. drawn];

        SketchedCube Add(Part part, int parent)
        {
            int index = drawn.Count;
            drawn.Add(default);
            SketchedCube[] halves = part.Halves is var (first, second) ? [Add(first, index), Add(second, index)] : [];
            SketchState state = part.HoldsModel || halves.Any(half => half.State == SketchState.Satisfied)
                ? SketchState.Satisfied
                : part.Cube.IsClosed ? SketchState.Closed
                : working.Contains(part) || halves.Any(half => half.State == SketchState.Working) ? SketchState.Working
                : SketchState.Waiting;
            double closed = part.ClosedShare + halves.Sum(half => half.Share * half.Closed);
            return drawn[index] = new SketchedCube(
                parent,
                part.Cube.Decision,
                state,
                part.Cube.Share,
                part.Cube.IsClosed ? 1 : Math.Min(1, closed / part.Cube.Share),
                part.Cost.Ticks + halves.Sum(half => half.Ticks),
                part.Cost.Cubes + halves.Sum(half => half.Cubes));
        }
    }

    /// <summary>The figures are its own, without those of its halves.</summary>
    internal sealed class Part(CubeNode cube)
    {
        public CubeNode Cube => cube;

        public (Part First, Part Second)? Halves { get; set; }

        public CubeCost Cost { get; set; }

        public double ClosedShare { get; set; }

        public bool HoldsModel { get; set; }
    }
}
