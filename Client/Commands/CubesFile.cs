using System.Security.Cryptography;
using SatCluster.Silo.CommandLine;
using SatCluster.Silo.Inputs;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Formulas.Parsing;

namespace SatCluster.Client.Commands;

/// <summary>The file of <c>--cubes</c>, which takes the place of any cubes in the formula's own.</summary>
internal sealed class CubesFile(string path, ReadOptions reading)
{
    private byte[] _hash = [];

    public string Path => path;

    public Formula AddTo(Formula formula, CancellationToken stop)
    {
        using Stream content = InputPath.Open(path, stop);
        using var hashing = new HashingStream(content);
        ClauseSet cubes = CubeReader.ReadFile(hashing, InputPath.NameOf(path), reading, stop);
        _hash = hashing.Finish(stop);
        return formula.WithCubes(cubes);
    }

    /// <summary>Names the content of both files.</summary>
    public byte[] HashWith(byte[] formulaHash) => SHA256.HashData([.. formulaHash, .. _hash]);

    /// <summary>Both files as one in iCNF, which is how a cluster takes cubes.</summary>
    public Stream JoinWith(string formulaPath, CancellationToken stop)
    {
        using Stream content = InputPath.Open(formulaPath, stop);
        Formula formula = AddTo(Formula.Read(content, InputPath.NameOf(formulaPath), reading, stop), stop);
        Messages.Warnings(formula);
        var joined = new MemoryStream();

        // iCNF declares no variables, so a cube that holds no assignment names the last one for the model.
        int[][] naming = formula.VariableCount == 0 ? [] : [[formula.VariableCount, -formula.VariableCount]];
        DimacsWriter.WriteWithCubes(joined, formula, formula.ListCubes().Concat(naming), stop);
        joined.Position = 0;
        return joined;
    }
}
