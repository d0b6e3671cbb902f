using System.Text;

namespace SatCluster.Silo.Batches;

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
}
