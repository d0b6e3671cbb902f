using SatCluster.Solver.Formulas.Clauses;

namespace SatCluster.Solver.Parallelism.Cubes;

internal static class OpenCubes
{
    /// <summary>
    /// The cubes that a checkpoint leaves open, in the user's variables. Under the job's assumptions, the formula is
    /// satisfiable just if it is so in one of them. With no checkpoint, the whole formula is one empty cube.
    /// </summary>
    /// <exception cref="InvalidDataException">The bytes are no checkpoint that this release reads.</exception>
    public static List<int[]> Of(byte[]? checkpoint, VariableNames names) => checkpoint is null
        ? [[]]
        : Checkpoint.ReadOpenCubes(checkpoint).ConvertAll(cube => InUserVariables(cube, names));

    /// <summary>Without the variables that preprocessing has added, a cube only grows.</summary>
    private static int[] InUserVariables(Literal[] cube, VariableNames names) =>
        [.. cube.Where(literal => literal.Variable.Index < names.Count).Select(names.ToDimacs)];
}
