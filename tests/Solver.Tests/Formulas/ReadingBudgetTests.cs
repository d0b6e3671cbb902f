using System.Text;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Input;
using SatCluster.Solver.Packing;

namespace SatCluster.Solver.Tests.Formulas;

public sealed class ReadingBudgetTests
{
    private const int Clauses = 300_000;

    [Theory]
    [InlineData("", "{0} -{0} 0\n")]
    [InlineData("", "0\n")]
    [InlineData("", "{0}00 0\n")]
    [InlineData("p inccnf\n", "a {0} 0\n")]
    public void The_budget_covers_half_of_what_is_allocated_and_stops_the_reader(string header, string line)
    {
        byte[] text = Encoding.ASCII.GetBytes(
            header + string.Concat(Enumerable.Range(1, Clauses).Select(number => line.Replace("{0}", $"{number}"))));
        var ample = new ReadingBudget(long.MaxValue);
        long before = GC.GetAllocatedBytesForCurrentThread();

        Formula formula = Read(text, ample);

        // An array's spare half is never touched.
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, ample.Spent / 2, 2 * ample.Spent);
        var tight = new ReadingBudget(ample.Spent / 2);
        Assert.Contains("of memory", Assert.Throws<FormulaException>(() => Read(text, tight)).Message);
        Assert.True(tight.IsOverrun);
        Assert.Throws<InvalidDataException>(
            () => PackedFormula.Unpack(PackedFormula.Pack(formula, default), new ReadingBudget(ample.Spent / 3), default));
    }

    [Fact]
    public void An_archives_window_counts_although_it_holds_no_clause()
    {
        byte[] text = Encoding.ASCII.GetBytes(new string('\n', 4 << 20) + "1 0\n");
        using var packer = new ZstdSharp.Compressor();
        byte[] archive = packer.Wrap(text).ToArray();

        Assert.Equal(1, Read(text, new ReadingBudget(1 << 20)).ClauseCount);
        Assert.Throws<FormulaException>(() => Read(archive, new ReadingBudget(1 << 20)));
    }

    private static Formula Read(byte[] content, ReadingBudget budget) =>
        Formula.Read(new MemoryStream(content), new ReadOptions { Budget = budget });
}
