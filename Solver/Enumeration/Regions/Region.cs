using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Packing;

namespace SatCluster.Solver.Enumeration.Regions;

/// <summary>
/// Disjoint cubes along one path of the search tree: the whole path, and for each open place the path above that place
/// with its literal negated. Paths name shown variables only, so no projected model lies in two cubes.
/// </summary>
/// <param name="Path">The literals from the root down.</param>
/// <param name="Open">For each of them, whether its other branch belongs to the region.</param>
/// <param name="Scope">For a count, the variables whose components are meant; the rest is counted elsewhere.</param>
internal sealed record Region(Literal[] Path, bool[] Open, Variable[] Scope)
{
    public static Region Cube(Literal[] path, Variable[] scope) => new(path, new bool[path.Length], scope);

    /// <summary>The two halves of a region that is a single cube.</summary>
    public Region[] Halves(Variable variable) =>
        [Cube([.. Path, variable.Positive], Scope), Cube([.. Path, variable.Negative], Scope)];

    public bool IsSameAs(Region? other) => ReferenceEquals(this, other) || (other is not null
        && Path.AsSpan().SequenceEqual(other.Path)
        && Open.AsSpan().SequenceEqual(other.Open)
        && Scope.AsSpan().SequenceEqual(other.Scope));

    public static Region Read(BinaryReader reader) =>
        new(reader.ReadItems<Literal>(), reader.ReadItems<bool>(), reader.ReadItems<Variable>());

    public void Write(BinaryWriter writer)
    {
        writer.WriteItems<Literal>(Path);
        writer.WriteItems<bool>(Open);
        writer.WriteItems<Variable>(Scope);
    }
}
