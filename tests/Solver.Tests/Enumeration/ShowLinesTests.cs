using System.Text;
using SatCluster.Solver.Enumeration;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Tests.Formulas;

namespace SatCluster.Solver.Tests.Enumeration;

public sealed class ShowLinesTests
{
    [Theory]
    [InlineData("c p show 1 3 0\np cnf 3 1\n1 2 0\n", new[] { 1, 3 })]
    [InlineData("p cnf 3 1\r\nC  P\tSHOW 3 0\r\n1 2 0\r\nc p show 1", new[] { 3, 1 })]
    [InlineData("p cnf 3 1\n1 2 0 c p show 2 0 c the key\n", new[] { 2 })]
    [InlineData("p cnf 3 1\nc p show 0\n1 2 0\n", new int[0])]
    [InlineData("c p cnf 9 9\nc p showing 1 0\nc\np cnf 3 1\nc show 1 0\nc p\n1 2 0\n", null)]
    public void Show_lines_may_stand_wherever_a_comment_may(string text, int[]? variables)
    {
        var show = new ShowLines();

        Formula formula = Read(show, text);

        Assert.Equal(variables, show.Variables);
        Assert.Equal("(1 2)", FormulaText.Show(formula));
    }

    [Theory]
    [InlineData("-2")]
    [InlineData("\u22122")]
    [InlineData("x")]
    public void A_show_line_holds_only_variables(string word) => Assert.Equal(
        $"f.cnf: line 2: 'c p show' takes variables, not '{word}'",
        Assert.Throws<FormulaException>(() => Read(new ShowLines(), $"p cnf 3 0\nc p show 1 {word} 0\n")).Message);

    private static Formula Read(ShowLines show, string text) =>
        show.Read(new MemoryStream(Encoding.UTF8.GetBytes(text)), "f.cnf", ReadOptions.Default, CancellationToken.None);
}
