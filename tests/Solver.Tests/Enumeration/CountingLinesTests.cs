using System.Text;
using SatCluster.Solver.Enumeration;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Tests.Formulas;

namespace SatCluster.Solver.Tests.Enumeration;

public sealed class CountingLinesTests
{
    private const string Clause = "p cnf 3 1\n1 2 0\n";

    private readonly List<string> _warnings = [];

    [Theory]
    [InlineData("c p show 1 3 0\np cnf 3 1\n1 2 0\n", new[] { 1, 3 })]
    [InlineData("p cnf 3 1\r\nC  P\tSHOW 3 0\r\n1 2 0\r\nc p show 1", new[] { 3, 1 })]
    [InlineData("p cnf 3 1\n1 2 0 c p show 2 0 c the key\n", new[] { 2 })]
    [InlineData("p cnf 3 1\nc p show 0\n1 2 0\n", new int[0])]
    [InlineData("c p cnf 9 9\nc p showing 1 0\nc\np cnf 3 1\nc show 1 0\nc p\n1 2 0\n", null)]
    [InlineData("\uFEFFc\tind\t1\t0\t\t\r\n" + Clause + "c\u00A0ind\u00A03\u00A00\u001A", new[] { 1, 3 })]
    [InlineData("c ind 1 0\nc p show 1 0\nc p optshow 1 2 0\n" + Clause, new[] { 1 })]
    [InlineData("c ind is short for index\nc max 10\nc max clause length 0\nc p weight 1 1.0 0\n" + Clause, null)]
    public void A_projection_may_stand_wherever_a_comment_may(string text, int[]? variables)
    {
        Assert.Equal(variables, Interpret(text).Projection);
        Assert.Empty(_warnings);
    }

    [Theory]
    [InlineData("8 0", 24)]
    [InlineData("5\t\t\r", 15)]
    [InlineData("2**4", 48)]
    [InlineData("2^0", 3)]
    [InlineData("6/1 0", 18)]
    [InlineData("0 0", 0)]
    public void A_multiplier_is_read_as_each_tool_writes_it(string factor, int product) =>
        Assert.Equal(product, Multiplier.Apply(Interpret($"{Clause}c MUST MULTIPLY BY {factor}\n").Multiplier, 3));

    [Theory]
    [InlineData("c p show 1 -2 0", "line 3: 'c p show' takes variables, not '-2'")]
    [InlineData("c p show 1 \u22122 0", "line 3: 'c p show' takes variables, not '\u22122'")]
    [InlineData("c ind 1 x 0", "line 3: 'c ind' takes variables, not 'x'")]
    [InlineData("c p weight -1 0.25 0", "'c p weight' asks for a weighted count")]
    [InlineData("c max 1 2 0", "'c max' asks for")]
    [InlineData("c p forall 1 0", "'c p forall' asks for")]
    [InlineData("c MUST MULTIPLY BY 3/4 0", "takes a whole number")]
    [InlineData("c MUST MULTIPLY BY 1.2E+15", "takes a whole number")]
    [InlineData("c MUST MULTIPLY BY 2**9999999999", "takes a whole number")]
    [InlineData("c MUST MULTIPLY BY 2\nc MUST MULTIPLY BY 2", "line 4: 'c MUST MULTIPLY BY' is given twice")]
    public void What_cannot_be_honoured_is_refused_by_name(string lines, string cause) =>
        Assert.Contains(cause, Assert.Throws<FormulaException>(() => Interpret(Clause + lines)).Message);

    [Theory]
    [InlineData("c MUST MULTIPLY BY 2", false, false, "is ignored in a listing")]
    [InlineData("c MUST MULTIPLY BY 2\nc p show x", true, true, "is ignored under --project")]
    [InlineData("c p weight 1 0.5 0\nc p weight 2 0.5 0", false, false, "every model counts once")]
    [InlineData("c ind 1 0\nc p show 1 2 0", true, false, "'c ind' is ignored")]
    public void A_line_that_has_no_effect_gets_a_warning(string lines, bool isCount, bool chosen, string warning)
    {
        Assert.Null(Interpret(Clause + lines, isCount, chosen).Multiplier);
        Assert.Contains(warning, Assert.Single(_warnings));
    }

    private (int[]? Projection, string? Multiplier) Interpret(string text, bool isCount = true, bool chosen = false)
    {
        var lines = new CountingLines();
        Formula formula = lines.Read(new MemoryStream(Encoding.UTF8.GetBytes(text)), "f", ReadOptions.Default, default);
        Assert.Equal("(1 2)", FormulaText.Show(formula));
        return lines.Interpret(isCount, chosen, _warnings.Add);
    }
}
