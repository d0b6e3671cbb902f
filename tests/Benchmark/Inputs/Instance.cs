using SatCluster.Solver.Formulas;

namespace SatCluster.Benchmark.Inputs;

/// <summary>A formula as a plain DIMACS file that every solver reads.</summary>
/// <param name="Name">What the tables call it.</param>
/// <param name="Path">The plain file.</param>
/// <param name="Known">The answer, if its generator knows it.</param>
internal sealed record Instance(string Name, string Path, Verdict Known = Verdict.Unknown);
