using SatCluster.Silo.Inputs;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Input;

namespace SatCluster.Workbench.Experiments.Plans;

/// <summary>A formula's file, as it was when the plan was read.</summary>
internal sealed class PlanFormula
{
    private readonly (long, DateTime) _stamp;

    public PlanFormula(string name, string path, CancellationToken cancellation)
    {
        (Name, Path) = (name, path);
        _stamp = Stamp();
        Sha256 = HashOf(path, cancellation);
    }

    public string Name { get; }

    public string Path { get; }

    public string Sha256 { get; }

    /// <exception cref="FormulaException">The file cannot be opened.</exception>
    public static string HashOf(string path, CancellationToken cancellation)
    {
        if (InputPath.MayBlock(path))
            throw new FormulaException(path, 0, "it is empty, or is a pipe, which cannot be read for every run");

        using FileStream file = InputFile.Open(path);
        using var hashing = new HashingStream(file);
        return Convert.ToHexStringLower(hashing.Finish(cancellation));
    }

    /// <summary>If so, a run may have read other bytes than those that name it.</summary>
    public bool HasChanged()
    {
        try
        {
            return Stamp() != _stamp && HashOf(Path, CancellationToken.None) != Sha256;
        }
        catch (FormulaException)
        {
            return true;
        }
    }

    private (long, DateTime) Stamp() =>
        new FileInfo(RealPath.Of(Path)) is { Exists: true } file ? (file.Length, file.LastWriteTimeUtc) : default;
}
