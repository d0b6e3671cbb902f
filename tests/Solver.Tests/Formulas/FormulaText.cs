using System.Text;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Formulas.Input;

namespace SatCluster.Solver.Tests.Formulas;

/// <summary>Formulas to and from short strings.</summary>
internal static class FormulaText
{
    public static Formula Read(string text, ReadOptions? options = null) => Read(Encoding.UTF8.GetBytes(text), options);

    public static Formula Read(byte[] bytes, ReadOptions? options = null) =>
        Formula.Read(new MemoryStream(bytes), "f.cnf", options);

    public static string ErrorOf(string text, ReadOptions? options = null) =>
        ErrorOf(Encoding.UTF8.GetBytes(text), options);

    public static string ErrorOf(byte[] bytes, ReadOptions? options = null) =>
        Assert.Throws<FormulaException>(() => Read(bytes, options)).Message;

    /// <summary>The clauses as in <c>(1 -2)(3)</c>.</summary>
    public static string Show(Formula formula) => string.Concat(
        Enumerable.Range(0, formula.ClauseCount)
            .Select(index => $"({string.Join(' ', formula.Clauses[index].ToArray().Select(formula.Names.ToDimacs))})"));

    public static string Show(ClauseSet clauses) => Show(new Formula(clauses));
}

/// <summary>A pipe: it cannot seek, and gives a few bytes at a time.</summary>
internal sealed class TrickleStream(byte[] bytes, int step = 1) : ForwardStream
{
    private int _position;

    public override int Read(Span<byte> buffer)
    {
        int count = Math.Min(Math.Min(step, buffer.Length), bytes.Length - _position);
        bytes.AsSpan(_position, count).CopyTo(buffer);
        _position += count;
        return count;
    }
}
