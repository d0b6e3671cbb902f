using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;

namespace SatCluster.Solver.Enumeration;

/// <summary>The factor that a preprocessor took out of a count, as text: decimal digits, or <c>2**N</c>.</summary>
internal static partial class Multiplier
{
    private const string Power = "2**";

    /// <summary>The factor that a tool wrote, or null if it is no whole number or is beyond all use.</summary>
    public static string? Normalize(string word) => Spelling().Match(word) is not { Success: true } match ? null
        : match.Groups["digits"].Success ? match.Groups["digits"].Value
        : match.Groups["exponent"].Value is var exponent && exponent == "0" ? "1" : Power + exponent;

    public static BigInteger Apply(string? factor, BigInteger count) => factor switch
    {
        null => count,
        ['2', '*', '*', .. var exponent] => count << int.Parse(exponent, CultureInfo.InvariantCulture),
        _ => count * BigInteger.Parse(factor, CultureInfo.InvariantCulture),
    };

    [GeneratedRegex(@"\A(?:2(?:\*\*|\^)(?<exponent>[0-9]{1,8})|(?<digits>[0-9]{1,1000000})(?:/1|\.0+)?)\z")]
    private static partial Regex Spelling();
}
