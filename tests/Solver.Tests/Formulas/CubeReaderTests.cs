using System.Text;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Parsing;
using SatCluster.Solver.Packing;

namespace SatCluster.Solver.Tests.Formulas;

public sealed class CubeReaderTests
{
    [Theory]
    [InlineData("p inccnf\n1 2 0\n-1 0\na 1 -9 0\na 0\n")]
    [InlineData("c hello\r\nP INCCNF c\r\n1 2 0 -1 0\r\nc cubes\r\nA 1\r\n\t\u22129 0 a 0")]
    public void Icnf_gives_clauses_and_cubes_that_survive_packing(string text)
    {
        Formula read = FormulaText.Read(text, new ReadOptions { Strict = true });

        foreach (Formula formula in new[] { read, PackedFormula.Unpack(PackedFormula.Pack(read, default), default) })
        {
            Assert.Equal((9, 2), (formula.VariableCount, formula.ClauseCount));
            Assert.Equal([[1, -9], []], formula.ListCubes());
            Assert.Empty(formula.Warnings);
        }
    }

    [Theory]
    [InlineData("p inccnf\n1 0\na 1 0\n2 0\n", "line 4: a clause follows a cube")]
    [InlineData("p inccnf\n1 2\na 1 0\n", "line 3: the clause before the first cube does not end with 0")]
    [InlineData("p inccnf\n1 0\na 1 2\n", "line 3: the last cube does not end with 0")]
    [InlineData("p inccnf\n1 0\na 1\na 2 0\n", "line 4: expected a literal or the 0 that ends the cube, found 'a'")]
    [InlineData("p inccnf\na 300000000 0\n", "line 2: variable 300000000 is beyond the limit")]
    [InlineData("p inccnf\nany 1 0\n", "line 2: expected 'a' and a cube, found 'any'")]
    [InlineData("p inccnf 3 4\n", "line 1: the header is not 'p inccnf'")]
    public void Bad_icnf_is_refused_with_its_line(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<FormulaException>(() => FormulaText.Read(text)).Message);

    [Theory]
    [InlineData("", "holds no cube")]
    [InlineData("p inccnf\n1 2 0\na 1 0", "this is a clause")]
    public void A_file_of_cubes_must_hold_cubes_and_nothing_else(string text, string cause)
    {
        var stream = new MemoryStream(Encoding.UTF8.GetBytes(text));

        FormulaException failure =
            Assert.Throws<FormulaException>(() => CubeReader.ReadFile(stream, "cubes", new ReadOptions(), default));

        Assert.Contains(cause, failure.Message);
    }
}
