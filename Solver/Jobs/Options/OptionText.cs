using System.Globalization;

namespace SatCluster.Solver.Jobs.Options;

/// <summary>
/// A value as a user has typed it. Each way to read it throws an <see cref="ArgumentException"/> that names the option
/// and says what it takes.
/// </summary>
/// <param name="subject">The flag, with its dashes, or the query parameter.</param>
/// <param name="value">What was given for it.</param>
internal sealed class OptionText(string subject, string value)
{
    /// <summary>Timers count milliseconds in 32 bits.</summary>
    private const int MostSeconds = 2_000_000;

    public bool IsFlag => subject is ['-', ..];

    public string Name() => value.Length > 0 ? value : throw new ArgumentException($"{subject} needs a value");

    public bool Truth() => value.ToUpperInvariant() switch
    {
        "TRUE" or "1" => true,
        "FALSE" or "0" => false,
        _ => throw Mistake("true or false", value),
    };

    public long Integer(long least, long most) =>
        long.TryParse(value, CultureInfo.InvariantCulture, out long number) && number >= least && number <= most
            ? number
            : throw Mistake($"{(IsFlag ? "a whole number" : "whole numbers")} from {least} to {most}", value);

    /// <summary>A size given in MB of 2^20 bytes.</summary>
    public long Bytes() => Integer(1, int.MaxValue) << 20;

    public TimeSpan Duration() =>
        double.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out double seconds)
        && seconds is >= 0.001 and <= MostSeconds
            ? TimeSpan.FromSeconds(seconds)
            : throw Mistake($"seconds from 0.001 to {MostSeconds}", value);

    /// <summary>The index of the name that is given.</summary>
    public int Choice(string[] names) => IndexOf(value, names);

    /// <summary>The indices of the names that are given between commas.</summary>
    public int[] Choices(string[] names) => Array.ConvertAll(
        IsFlag ? value.Split(',', StringSplitOptions.TrimEntries) : Words(), word => IndexOf(word, names));

    /// <summary>DIMACS literals between spaces or commas, with or without a closing 0.</summary>
    public int[] Literals()
    {
        string[] words = Words();
        int[] literals = new int[words is [.., "0"] ? words.Length - 1 : words.Length];
        for (int index = 0; index < literals.Length; index++)
        {
            // Some commands make no job of a flag's literals, so nothing else would check those.
            if (!int.TryParse(words[index], CultureInfo.InvariantCulture, out literals[index])
                || (IsFlag && literals[index] is 0 or int.MinValue))
            {
                throw Mistake(IsFlag ? "literals such as \"1 -2\"" : "whole numbers", words[index]);
            }
        }

        return literals;
    }

    private string[] Words() =>
        value.Split(IsFlag ? [' ', ',', '\t', '\r', '\n'] : [' ', ','], StringSplitOptions.RemoveEmptyEntries);

    private int IndexOf(string word, string[] names) => Array.IndexOf(names, word) is >= 0 and var index
        ? index
        : throw Mistake($"one of {string.Join(", ", names)}", word);

    private ArgumentException Mistake(string wanted, string given) => new($"{subject} takes {wanted}, not '{given}'");
}
