using System.Buffers.Text;
using System.Text;
using SatCluster.Solver.Engines;
using SatCluster.Solver.Formulas;

namespace SatCluster.Solver.Research.Generators;

/// <summary>A formula whose size is known beforehand, and whose clauses are made one at a time.</summary>
internal sealed class GeneratedFormula
{
    /// <param name="variables">The number of variables.</param>
    /// <param name="clauseCount">The number of clauses.</param>
    /// <param name="clauses">In DIMACS literals; the same on every enumeration.</param>
    /// <exception cref="ArgumentException">No reader could hold the formula.</exception>
    public GeneratedFormula(Int128 variables, Int128 clauseCount, IEnumerable<int[]> clauses)
    {
        if (variables > ReadOptions.VariableCeiling)
            throw new ArgumentException($"the formula would have {variables} variables, and the most is 2^30");
        if (clauseCount > int.MaxValue)
            throw new ArgumentException($"the formula would have {clauseCount} clauses, and the most is 2^31 - 1");

        VariableCount = (int)variables;
        ClauseCount = (int)clauseCount;
        Clauses = clauses;
    }

    public int VariableCount { get; }

    public int ClauseCount { get; }

    public IEnumerable<int[]> Clauses { get; }

    /// <summary>The same formula with its variables renamed at random.</summary>
    public GeneratedFormula Shuffled(int seed, CancellationToken cancellation)
    {
        // Not the stream from which a random family draws its clauses.
        var random = new SeededRandom(seed + (1L << 32));
        int[] names = new int[VariableCount];
        for (int index = 0; index < names.Length; index++)
        {
            cancellation.ThrowIfCancellationRequested();
            int other = random.Below(index + 1);
            names[index] = names[other];
            names[other] = index + 1;
        }

        return new(VariableCount, ClauseCount, Clauses.Select(clause => Array.ConvertAll(clause, Rename)));

        int Rename(int literal) => Math.Sign(literal) * names[Math.Abs(literal) - 1];
    }

    /// <summary>Writes DIMACS under a comment of one line. The stream stays open.</summary>
    public void Write(Stream output, string comment, CancellationToken cancellation)
    {
        const int LongestNumber = 12;
        output.Write(Encoding.UTF8.GetBytes($"c {comment}\np cnf {VariableCount} {ClauseCount}\n"));
        byte[] buffer = new byte[1 << 16];
        int length = 0;
        foreach (int[] clause in Clauses)
        {
            foreach (int literal in clause)
                Append(literal, ' ');
            Append(0, '\n');
        }

        output.Write(buffer, 0, length);

        void Append(int number, char separator)
        {
            if (length > buffer.Length - LongestNumber)
            {
                cancellation.ThrowIfCancellationRequested();
                output.Write(buffer, 0, length);
                length = 0;
            }

            Utf8Formatter.TryFormat(number, buffer.AsSpan(length), out int written);
            buffer[length + written] = (byte)separator;
            length += written + 1;
        }
    }
}
