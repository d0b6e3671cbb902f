using System.Globalization;
using System.Numerics;
using SatCluster.Solver.Enumeration;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Jobs.Drivers;
using SatCluster.Solver.Parallelism.Protocol;

namespace SatCluster.Support;

/// <summary>Counts and lists on threads. A job that ends with no answer is a fault.</summary>
internal static class Enumerator
{
    public static BigInteger Count(Formula formula, SolveOptions options, CancellationToken cancellation = default) =>
        CountOf(SatSolver.Solve(formula, options with { Kind = JobKind.Count }, cancellation));

    /// <summary>A digit for each shown variable of each model.</summary>
    public static List<string> List(Formula formula, SolveOptions options, CancellationToken cancellation = default)
    {
        List<string> models = [];
        var driver = new ThreadsDriver { Output = piece => models.AddRange(ListedModels.Unpack(piece).Digits()) };
        SolveResult result = Job.Run(formula, options with { Kind = JobKind.List }, driver, null, cancellation);
        return CountOf(result) == models.Count ? models : throw new InvalidOperationException("The count is off.");
    }

    private static BigInteger CountOf(SolveResult result) => BigInteger.Parse(
        result.Count ?? throw new InvalidOperationException(result.Reason), CultureInfo.InvariantCulture);
}
