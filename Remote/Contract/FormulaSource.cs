using System.Globalization;
using System.Text;

namespace SatCluster.Remote;

/// <summary>A formula to submit: DIMACS, plain or compressed, that can be sent again if a silo fails.</summary>
public sealed class FormulaSource
{
    internal FormulaSource(string name, long length, Func<Stream> open)
    {
        ArgumentNullException.ThrowIfNull(name);
        Name = name;
        Length = length;
        Open = open;
    }

    /// <summary>What its row and any message call it.</summary>
    public string Name { get; }

    internal long Length { get; }

    /// <summary>Gives a new stream that can seek.</summary>
    internal Func<Stream> Open { get; }

    /// <summary>Whether the content is not a formula, but says why the sender could not read one.</summary>
    internal bool IsUnreadable { get; init; }

    /// <summary>A regular file, which must not change until it has been submitted.</summary>
    /// <exception cref="IOException">There is no such file.</exception>
    public static FormulaSource FromFile(string path)
    {
        using FileStream file = File.OpenRead(path);
        return new FormulaSource(path, file.Length, () => File.OpenRead(path));
    }

    /// <summary>The bytes of a file. They are not copied.</summary>
    public static FormulaSource FromBytes(string name, byte[] content)
    {
        ArgumentNullException.ThrowIfNull(content);
        return new FormulaSource(name, content.Length, () => new MemoryStream(content, writable: false));
    }

    /// <summary>Clauses of DIMACS literals, without closing zeros.</summary>
    /// <exception cref="ArgumentException">A clause holds something that is not a literal.</exception>
    public static FormulaSource FromClauses(string name, IEnumerable<IEnumerable<int>> clauses)
    {
        ArgumentNullException.ThrowIfNull(clauses);
        var text = new StringBuilder();
        int variables = 0, count = 0;
        foreach (IEnumerable<int> clause in clauses)
        {
            foreach (int literal in clause)
            {
                if (literal is 0 or int.MinValue)
                    throw new ArgumentException($"Clause {count + 1} holds {literal}.", nameof(clauses));
                variables = Math.Max(variables, Math.Abs(literal));
                text.Append(CultureInfo.InvariantCulture, $"{literal} ");
            }

            text.Append("0\n");
            count++;
        }

        return FromBytes(name, Encoding.ASCII.GetBytes($"p cnf {variables} {count}\n{text}"));
    }

    /// <summary>Gives a batch the error row of an input that never got as far as the cluster.</summary>
    internal static FormulaSource Unreadable(string name, string cause)
    {
        byte[] text = Encoding.UTF8.GetBytes(cause);
        return new FormulaSource(name, text.Length, () => new MemoryStream(text)) { IsUnreadable = true };
    }
}
