using System.CommandLine;
using System.Globalization;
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

    public static long? Integer(this ParseResult parsed, Option<string> option, long least, long most)
    {
        if (parsed.GetValue(option) is not { } text)
            return null;

        return long.TryParse(text, CultureInfo.InvariantCulture, out long value) && value >= least && value <= most
            ? value
            : throw new UsageException($"{option.Name} takes a whole number from {least} to {most}, not '{text}'");
    }

    /// <summary>A size given in MB of 2^20 bytes.</summary>
    public static long? Bytes(this ParseResult parsed, Option<string> option) =>
        parsed.Integer(option, 1, int.MaxValue) << 20;

    public static TimeSpan? Duration(this ParseResult parsed, Option<string> option)
    {
        // Timers count milliseconds in 32 bits.
        const int MostSeconds = 2_000_000;
        if (parsed.GetValue(option) is not { } text)
            return null;

        return double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double seconds)
            && seconds is >= 0.001 and <= MostSeconds
            ? TimeSpan.FromSeconds(seconds)
            : throw new UsageException($"{option.Name} takes seconds from 0.001 to {MostSeconds}, not '{text}'");
    }

    public static T Choice<T>(this ParseResult parsed, Option<string> option)
        where T : struct, Enum => Named(option, parsed.GetRequiredValue(option), Enum.GetValues<T>());

    public static T Named<T>(Option option, string text, T[] choices)
        where T : struct, Enum => KebabCase.Parse(option.Name, text, choices);

    /// <summary>DIMACS literals between spaces or commas, with or without a closing 0.</summary>
    public static int[] Literals(this ParseResult parsed, Option<string> option)
    {
        if (parsed.GetValue(option) is not { } text)
            return [];

        string[] words = text.Split([' ', ',', '\t', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries);
        int[] literals = new int[words is [.., "0"] ? words.Length - 1 : words.Length];
        for (int index = 0; index < literals.Length; index++)
        {
            if (!int.TryParse(words[index], CultureInfo.InvariantCulture, out literals[index])
                || literals[index] is 0 or int.MinValue)
            {
                throw new UsageException($"{option.Name} takes literals such as \"1 -2\", not '{words[index]}'");
            }
        }

        return literals;
    }
}
