using System.CommandLine;
using SatCluster.Solver.Jobs.Options;

namespace SatCluster.Silo.CommandLine;

/// <summary>
/// Declares options and converts their values. Every value is parsed as text, because the parser's code for other
/// types is not precompiled, and so that each mistake gets a message that names the allowed range.
/// </summary>
internal static class Flags
{
    public static Option<string> Valued(this Command command, string name, string valueName, string description)
    {
        var option = new Option<string>(name) { HelpName = valueName, Description = description };
        command.Options.Add(option);
        return option;
    }

    public static Option Switch(this Command command, string name, string description)
    {
        var option = new Option<string>(name) { Arity = ArgumentArity.Zero, Description = description };
        command.Options.Add(option);
        return option;
    }

    public static Argument<string> FormulaFile(this Command command)
    {
        var argument = new Argument<string>("FILE")
        {
            Description = "A DIMACS formula, plain or compressed; - is standard input",
        };
        command.Arguments.Add(argument);
        return argument;
    }

    public static bool Has(this ParseResult parsed, Option option) => parsed.GetResult(option) is not null;

    public static string? Text(this ParseResult parsed, Option<string> option) => parsed.GetValue(option) switch
    {
        "" => throw new UsageException($"{option.Name} needs a value"),
        var text => text,
    };

    /// <summary>A folder that need not exist yet.</summary>
    public static string? Folder(this ParseResult parsed, Option<string> option) =>
        parsed.Text(option) is var folder && File.Exists(folder)
            ? throw new UsageException($"{option.Name} {folder} is a file, not a folder")
            : folder;

    /// <summary>The option's value, to be read as some type, or null if it is not given.</summary>
    public static OptionText? Given(this ParseResult parsed, Option<string> option) =>
        parsed.GetValue(option) is { } text ? new OptionText(option.Name, text) : null;

    public static long? Integer(this ParseResult parsed, Option<string> option, long least, long most) =>
        parsed.Given(option)?.Integer(least, most);

    public static long? Bytes(this ParseResult parsed, Option<string> option) => parsed.Given(option)?.Bytes();

    public static TimeSpan? Duration(this ParseResult parsed, Option<string> option) =>
        parsed.Given(option)?.Duration();

    public static int[] Literals(this ParseResult parsed, Option<string> option) =>
        parsed.Given(option)?.Literals() ?? [];

    public static T Choice<T>(this ParseResult parsed, Option<string> option)
        where T : struct, Enum => KebabCase.Parse(option.Name, parsed.GetRequiredValue(option), Enum.GetValues<T>());
}
