using SatCluster.Silo.CommandLine;
using SatCluster.Silo.Inputs;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Proofs;
using SatCluster.Solver.Research.Generators;
using SatCluster.Workbench.Inputs;

namespace SatCluster.Workbench.Experiments.Plans;

/// <summary>Turns the entries of a plan's <c>formulas</c> into files.</summary>
/// <param name="home">The folder from which the plan's paths start.</param>
/// <param name="generated">Where to write the formulas that the plan asks to have generated.</param>
/// <param name="cancellation">Stops the search.</param>
internal sealed class FormulaFinder(string home, string generated, CancellationToken cancellation)
{
    /// <summary>In the plan's order. A file that several entries lead to counts once.</summary>
    public PlanFormula[] Find(PlanNode list) =>
        [.. list.Items().SelectMany(FormulasOf).DistinctBy(formula => RealPath.Of(formula.Path), RealPath.Comparer)];

    private PlanFormula[] FormulasOf(PlanNode entry)
    {
        try
        {
            return entry.IsText ? Discover(entry) : Generate(entry);
        }
        catch (Exception cause) when (cause is FormulaException or InputException or ArgumentException)
        {
            throw entry.Mistake(Failures.Describe(cause));
        }
    }

    private PlanFormula[] Discover(PlanNode entry)
    {
        string written = entry.Text(), root = Path.GetFullPath(written, home);
        bool isFolder = Directory.Exists(root);
        string ours = RealPath.Of(generated) + Path.DirectorySeparatorChar;
        List<PlanFormula> found = [];
        foreach (InputSource source in InputDiscovery.Find([root], outputs: [], skip: _ => { }, cancellation))
        {
            if (source.Failure is not null)
                throw source.Failure;
            if (source.Kind != InputKind.Formula)
                throw entry.Mistake($"{source.Path} is an archive; unpack it, since each formula is read many times");
            if (isFolder && RealPath.Of(source.Path).StartsWith(ours, StringComparison.Ordinal))
                continue;

            string name = isFolder ? Path.Join(written, Path.GetRelativePath(root, source.Path)) : written;
            found.Add(new PlanFormula(name, source.Path, cancellation));
        }

        return found.Count > 0 ? [.. found] : throw entry.Mistake($"there is no formula in {root}");
    }

    private PlanFormula[] Generate(PlanNode entry)
    {
        PlanNode named = entry.Required("generate");
        Family family = Family.All.FirstOrDefault(candidate => candidate.Name == named.Text())
            ?? throw named.Expected($"one of {string.Join(", ", Family.All.Select(candidate => candidate.Name))}");
        entry.AllowOnly(["generate", .. family.Sizes.Select(size => size.Name), "seeds"]);
        int[] sizes = new int[family.Sizes.Length];
        foreach ((int index, Family.Size size) in family.Sizes.Index())
            sizes[index] = entry[size.Name]?.Integer(size.Least, size.Most) ?? size.Default(sizes);

        int[]? seeds = entry["seeds"]?.DistinctIntegers(int.MinValue, int.MaxValue);
        return Array.ConvertAll(seeds ?? [0], seed =>
        {
            GeneratedFormula formula = family.Generate(sizes, seed);
            string name = $"{family.Name}-{string.Join('-', sizes)}{(seeds is null ? "" : $"-seed{seed}")}.cnf";
            string path = Path.Join(Directory.CreateDirectory(generated).FullName, name);
            WholeFile.Write(path, "formula", file => formula.Write(file, name, cancellation));
            return new PlanFormula(name, path, cancellation);
        });
    }
}
