using System.CommandLine;
using SatCluster.Client.Terminal;
using SatCluster.Silo.CommandLine;
using SatCluster.Solver.Research.Generators;

namespace SatCluster.Client.Commands;

internal sealed class GenerateCommand : Command
{
    // Spelt out, because every command is built at start-up and the table of families should not be.
    private readonly Argument<string> _family = new("FAMILY")
    {
        Description = "random, planted, horn, planted-horn, 2-sat, horn-chain, 2-sat-chain, cut, pigeonhole, schur, " +
            "van-der-waerden or pythagorean",
    };

    private readonly Option<string>[] _sizes;
    private readonly Option<string> _seed;
    private readonly Option _shuffle;

    public GenerateCommand()
        : base("generate", "Print a benchmark formula as DIMACS. Its first line gives every size, and repeats it")
    {
        Arguments.Add(_family);
        _sizes =
        [
            this.Valued("--variables", "N", "For random, planted, horn, planted-horn and 2-sat"),
            this.Valued("--clauses", "N", "For the same [default: in proportion to the variables]"),
            this.Valued("--width", "K", "Literals in a clause, for random, planted, horn and planted-horn"),
            this.Valued("--facts", "N", "Positive units among the clauses, for horn and planted-horn"),
            this.Valued("--n", "N", "Links, for horn-chain and 2-sat-chain"),
            this.Valued("--k", "K", "Variables in a link, for the same"),
            this.Valued("--blocks", "N", "Satisfiable blocks, for cut"),
            this.Valued("--holes", "N", "For pigeonhole"),
            this.Valued("--pigeons", "N", "For pigeonhole [default: one more than the holes]"),
            this.Valued("--numbers", "N", "Colour 1 to N, for schur, van-der-waerden and pythagorean"),
            this.Valued("--colours", "N", "For the same"),
            this.Valued("--length", "N", "Of a progression, for van-der-waerden"),
        ];
        _seed = this.Valued("--seed", "N", "Seeds every random choice [default: 0]");
        _shuffle = this.Switch("--shuffle", "Rename the variables at random");
        SetAction(Run);
    }

    private static Family Find(string name) => Family.All.FirstOrDefault(family => family.Name == name)
        ?? throw new UsageException(
            $"FAMILY is one of {string.Join(", ", Family.All.Select(family => family.Name))}, not '{name}'");

    private static GeneratedFormula Generate(Family family, int[] sizes, int seed)
    {
        try
        {
            return family.Generate(sizes, seed);
        }
        catch (ArgumentException exception)
        {
            throw new UsageException(exception.Message);
        }
    }

    private int Run(ParseResult parsed)
    {
        using var signal = new StopSignal();
        Family family = Find(parsed.GetRequiredValue(_family));
        int[] sizes = SizesOf(family, parsed);
        int seed = (int)(parsed.Integer(_seed, int.MinValue, int.MaxValue) ?? 0);
        GeneratedFormula formula = Generate(family, sizes, seed);
        string flags = string.Concat(family.Sizes.Zip(sizes, (size, value) => $" --{size.Name} {value}"));
        string command = $"satcluster generate {family.Name}{flags} --seed {seed}";
        if (parsed.Has(_shuffle))
            (formula, command) = (formula.Shuffled(seed, signal.Token), $"{command} {_shuffle.Name}");

        using var output = new StandardOutput();
        formula.Write(output, command, signal.Token);
        return ExitCodes.Success;
    }

    private int[] SizesOf(Family family, ParseResult parsed)
    {
        string[] names = Array.ConvertAll(family.Sizes, size => "--" + size.Name);
        if (Array.Find(_sizes, option => parsed.Has(option) && !names.Contains(option.Name)) is { } foreign)
            throw new UsageException($"{family.Name} takes {string.Join(", ", names)}; not {foreign.Name}");

        int[] values = new int[names.Length];
        for (int index = 0; index < values.Length; index++)
        {
            Family.Size size = family.Sizes[index];
            Option<string> option = _sizes.Single(candidate => candidate.Name == names[index]);
            values[index] = (int)(parsed.Integer(option, size.Least, size.Most) ?? size.Default(values));
        }

        return values;
    }
}
