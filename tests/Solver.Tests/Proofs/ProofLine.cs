using System.Globalization;
using System.Text;
using SatCluster.Solver.Proofs;

namespace SatCluster.Solver.Tests.Proofs;

/// <summary>A step that tests can inspect and edit, read and written without the product's code.</summary>
/// <param name="IsDeletion">Whether it deletes: in DRAT its literals, in LRAT the clauses that its hints name.</param>
/// <param name="Id">LRAT only.</param>
/// <param name="Literals">DIMACS numbers.</param>
/// <param name="Hints">LRAT only.</param>
internal sealed record ProofLine(bool IsDeletion, long Id, int[] Literals, long[] Hints)
{
    public static List<ProofLine> Parse(byte[] text, bool lrat) =>
        [.. Encoding.ASCII.GetString(text).Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line => Parse(line.Split(' '), lrat))];

    public static byte[] Render(IEnumerable<ProofLine> lines, ProofFormat format) =>
        [.. lines.SelectMany(line => format switch
        {
            ProofFormat.Lrat when line.IsDeletion => Text($"{line.Id} d ", line.Hints),
            ProofFormat.Lrat => Text("", [line.Id, .. line.Literals, 0, .. line.Hints]),
            ProofFormat.Drat => Text(line.IsDeletion ? "d " : "", [.. line.Literals]),
            ProofFormat.BinaryLrat when line.IsDeletion => Binary('d', line.Hints),
            ProofFormat.BinaryLrat => Binary('a', [line.Id, .. line.Literals, 0, .. line.Hints]),
            _ => Binary(line.IsDeletion ? 'd' : 'a', [.. line.Literals]),
        })];

    private static ProofLine Parse(string[] words, bool lrat)
    {
        bool deletion = words.Contains("d");
        long[] numbers =
            [.. words.Where(word => word != "d").Select(word => long.Parse(word, CultureInfo.InvariantCulture))];
        int zero = Array.IndexOf(numbers, 0);
        if (lrat && deletion)
            return new ProofLine(true, numbers[0], [], numbers[1..^1]);
        int[] literals = [.. numbers[(lrat ? 1 : 0)..zero].Select(number => (int)number)];
        return new ProofLine(deletion, lrat ? numbers[0] : 0, literals, lrat ? numbers[(zero + 1)..^1] : []);
    }

    private static byte[] Text(string start, long[] numbers) =>
        Encoding.ASCII.GetBytes($"{start}{string.Join(' ', numbers.Append(0))}\n");

    private static byte[] Binary(char kind, long[] numbers)
    {
        var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write((byte)kind);
        foreach (long number in numbers.Append(0))
            writer.Write7BitEncodedInt64((Math.Abs(number) << 1) | (number < 0 ? 1L : 0));
        return bytes.ToArray();
    }
}
