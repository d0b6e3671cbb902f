using System.Text;

namespace SatCluster.Solver.Jobs.Options;

/// <summary>The names by which users know the values of an enumeration: <c>BumpReasons</c> is bump-reasons.</summary>
internal static class KebabCase
{
    public static string Of(Enum value)
    {
        var name = new StringBuilder();
        foreach (char letter in value.ToString())
        {
            if (char.IsUpper(letter) && name.Length > 0)
                name.Append('-');
            name.Append(char.ToLowerInvariant(letter));
        }

        return name.ToString();
    }

    /// <exception cref="ArgumentException">The text names none of the choices; the message lists them.</exception>
    public static T Parse<T>(string subject, string text, T[] choices)
        where T : struct, Enum
    {
        string[] names = Array.ConvertAll(choices, choice => Of(choice));
        int index = Array.IndexOf(names, text);
        return index >= 0
            ? choices[index]
            : throw new ArgumentException($"{subject} takes one of {string.Join(", ", names)}, not '{text}'");
    }
}
