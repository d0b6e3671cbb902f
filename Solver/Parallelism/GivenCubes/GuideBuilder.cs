using System.Runtime.InteropServices;
using SatCluster.Solver.Formulas.Clauses;

namespace SatCluster.Solver.Parallelism.GivenCubes;

/// <summary>
/// Finds the tree behind a list of cubes, whatever their order or that of their literals. Each cube goes down one way
/// only, so the tree is no larger than the list. Of cubes that overlap, a leaf may then hold only a part.
/// </summary>
internal sealed class GuideBuilder(CancellationToken cancellation)
{
    // Cubes that form no tree would take quadratic time. Past this many looks at each literal, they are left unsplit.
    private const long LooksPerLiteral = 64;

    private readonly List<Literal> _literals = [];
    private readonly List<Entry> _entries = [];
    private readonly HashSet<Literal> _seen = [];
    private readonly Dictionary<Variable, int> _counts = [];
    private long _looksLeft = 1_000_000;

    /// <summary>After building: whether the leaves that are the user's hold exactly what the cubes hold.</summary>
    public bool IsExact { get; private set; } = true;

    /// <summary>Drops a repeated literal, and a cube that contradicts itself.</summary>
    public void Add(int number, List<Literal> cube)
    {
        cancellation.ThrowIfCancellationRequested();
        _seen.Clear();
        int start = _literals.Count;
        _literals.AddRange(cube.Where(_seen.Add));
        if (!cube.Exists(literal => _seen.Contains(~literal)))
            _entries.Add(new Entry(number, start, _literals.Count));
        _looksLeft += LooksPerLiteral * cube.Count;
    }

    public CubeGuide Build()
    {
        List<GuideNode> nodes = [];
        var toBuild = new Stack<(int Start, int End, int SecondOf)>([(0, _entries.Count, -1)]);
        while (toBuild.TryPop(out (int Start, int End, int SecondOf) range))
        {
            cancellation.ThrowIfCancellationRequested();
            if (range.SecondOf >= 0)
                nodes[range.SecondOf] = nodes[range.SecondOf] with { Second = nodes.Count };

            Span<Entry> cubes = CollectionsMarshal.AsSpan(_entries)[range.Start..range.End];
            int given = FirstWithNothingLeft(cubes);
            if (cubes.IsEmpty || given != 0 || _looksLeft < 0)
            {
                IsExact &= cubes.IsEmpty || given != 0;
                nodes.Add(new GuideNode(Literal.None, 0, cubes.Length, given));
                continue;
            }

            Literal branch = ChooseBranch(cubes);
            int middle = range.Start + Partition(cubes, branch);
            toBuild.Push((middle, range.End, nodes.Count));
            toBuild.Push((range.Start, middle, -1));
            nodes.Add(new GuideNode(branch, 0, cubes.Length, 0));
        }

        return new CubeGuide([.. nodes]);
    }

    private static int FirstWithNothingLeft(Span<Entry> cubes)
    {
        foreach (Entry cube in cubes)
        {
            if (cube.Start == cube.End)
                return cube.Number;
        }

        return 0;
    }

    private Span<Literal> RestOf(Entry cube) => CollectionsMarshal.AsSpan(_literals)[cube.Start..cube.End];

    /// <summary>
    /// The variable with which all the cubes go on, or else the one in the most. The earliest cube signs it.
    /// </summary>
    private Literal ChooseBranch(Span<Entry> cubes)
    {
        Variable best = _literals[cubes[0].Start].Variable;
        foreach (Entry cube in cubes)
        {
            if (_literals[cube.Start].Variable == best)
                continue;
            best = MostFrequent(cubes);
            break;
        }

        (int earliest, Literal branch) = (int.MaxValue, Literal.None);
        foreach (Entry cube in cubes)
        {
            if (BringToFront(RestOf(cube), best) && cube.Number < earliest)
                (earliest, branch) = (cube.Number, _literals[cube.Start]);
        }

        return branch;
    }

    private Variable MostFrequent(Span<Entry> cubes)
    {
        _counts.Clear();
        (Variable best, int most) = (default, 0);
        foreach (Entry cube in cubes)
        {
            _looksLeft -= cube.End - cube.Start;
            foreach (Literal literal in RestOf(cube))
            {
                int count = ++CollectionsMarshal.GetValueRefOrAddDefault(_counts, literal.Variable, out _);
                if (count > most)
                    (best, most) = (literal.Variable, count);
            }
        }

        return best;
    }

    private static bool BringToFront(Span<Literal> rest, Variable variable)
    {
        for (int index = 0; index < rest.Length; index++)
        {
            if (rest[index].Variable != variable)
                continue;
            (rest[0], rest[index]) = (rest[index], rest[0]);
            return true;
        }

        return false;
    }

    /// <summary>Moves the cubes that have the branch to the front, and counts them. All lose its variable.</summary>
    private int Partition(Span<Entry> cubes, Literal branch)
    {
        int first = 0;
        for (int index = 0; index < cubes.Length; index++)
        {
            Literal next = _literals[cubes[index].Start];
            if (next.Variable == branch.Variable)
                cubes[index].Start++;
            else
                IsExact = false;

            if (next == branch)
                (cubes[first], cubes[index], first) = (cubes[index], cubes[first], first + 1);
        }

        return first;
    }

    /// <summary>A cube, with the range of its literals that the way so far has not decided.</summary>
    private record struct Entry(int Number, int Start, int End);
}
