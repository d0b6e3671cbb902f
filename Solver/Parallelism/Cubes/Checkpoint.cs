using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Proofs;

namespace SatCluster.Solver.Parallelism.Cubes;

/// <summary>
/// A coordinator's stored state: a version, the counters, and the cube tree in preorder. Closed subtrees are one node,
/// so its size follows the open cubes.
/// </summary>
internal readonly record struct Checkpoint(long Epoch, long Cubes, long WholeTicks, long CubeTicks)
{
    private const int Version = 1;

    private enum Tag : byte
    {
        Open = 0,
        Closed = 1,
        Split = 2,
    }

    /// <summary>Grows the stored tree from an unsplit root, and hands out its open leaves.</summary>
    /// <exception cref="InvalidDataException">The bytes are no checkpoint of this version.</exception>
    public static Checkpoint Read(byte[] bytes, CubeTree tree, Action<CubeNode> openLeaf)
    {
        List<ProvenClause> refutations = [];
        Checkpoint checkpoint = ReadLeaves(bytes, tree, (leaf, refutation) =>
        {
            openLeaf(leaf);
            if (refutation is not null)
                refutations.Add(refutation);
        });

        // They close cubes by what they say, and not by where they stood.
        refutations.ForEach(tree.Refute);
        return checkpoint;
    }

    /// <inheritdoc cref="Read" path="/exception"/>
    public static List<Literal[]> ReadOpenCubes(byte[] bytes)
    {
        List<Literal[]> cubes = [];
        ReadLeaves(bytes, new CubeTree([], log: null), (leaf, refutation) =>
        {
            if (refutation is null)
                cubes.Add(leaf.ToLiterals());
        });
        return cubes;
    }

    public byte[] Write(CubeTree tree)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write(Version);
        foreach (long counter in (ReadOnlySpan<long>)[Epoch, Cubes, WholeTicks, CubeTicks])
            writer.Write(counter);

        var toWrite = new Stack<CubeNode>([tree.Root]);
        while (toWrite.TryPop(out CubeNode? node))
        {
            writer.Write((byte)(node.IsClosed ? Tag.Closed : node.Children is null ? Tag.Open : Tag.Split));
            if (node.Refutation is { } clause)
            {
                writer.Write(clause.Id);
                writer.Write(clause.Clock);
                writer.Write(clause.Literals.Length);
                Array.ForEach(clause.Literals, literal => writer.Write(literal.Code));
            }
            else if (node.Children is var (first, second))
            {
                writer.Write(first.Decision.Code);
                writer.Write(first.ShareOfParent);
                toWrite.Push(second);
                toWrite.Push(first);
            }
        }

        return bytes.ToArray();
    }

    private static Checkpoint ReadLeaves(byte[] bytes, CubeTree tree, Action<CubeNode, ProvenClause?> leaf)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes));
        try
        {
            if (reader.ReadInt32() is not Version and int version)
                throw new InvalidDataException($"The checkpoint has version {version}; this release reads {Version}.");

            var checkpoint =
                new Checkpoint(reader.ReadInt64(), reader.ReadInt64(), reader.ReadInt64(), reader.ReadInt64());
            ReadTree(reader, tree, leaf);
            if (reader.BaseStream.Position != bytes.Length)
                throw new InvalidDataException("The checkpoint is corrupt.");
            return checkpoint;
        }
        catch (EndOfStreamException exception)
        {
            throw new InvalidDataException("The checkpoint is cut short.", exception);
        }
    }

    private static void ReadTree(BinaryReader reader, CubeTree tree, Action<CubeNode, ProvenClause?> leaf)
    {
        var toRead = new Stack<CubeNode>([tree.Root]);
        while (toRead.TryPop(out CubeNode? node))
        {
            var tag = (Tag)reader.ReadByte();
            if (tag == Tag.Split)
            {
                (CubeNode first, CubeNode second) =
                    tree.Split(node, new Literal(reader.ReadInt32()), reader.ReadSingle());
                toRead.Push(second);
                toRead.Push(first);
                continue;
            }

            if (tag is not (Tag.Open or Tag.Closed))
                throw new InvalidDataException("The checkpoint is corrupt.");
            leaf(node, tag == Tag.Closed ? ReadClause(reader) : null);
        }
    }

    private static ProvenClause ReadClause(BinaryReader reader)
    {
        (long id, long clock) = (reader.ReadInt64(), reader.ReadInt64());
        List<Literal> literals = [];
        for (int left = reader.ReadInt32(); left > 0; left--)
            literals.Add(new Literal(reader.ReadInt32()));
        return new ProvenClause([.. literals], id, clock);
    }
}
