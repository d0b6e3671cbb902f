using System.Text;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Support;
using static SatCluster.Solver.Tests.Formulas.FormulaText;

namespace SatCluster.Solver.Tests.Formulas;

public sealed class FormulaBuilderTests
{
    [Fact]
    public void A_built_formula_does_not_change_with_its_builder()
    {
        FormulaBuilder builder = new FormulaBuilder(variableCount: 4).AddClause(1, -900_000);
        Formula first = builder.Build();
        Formula second = builder.AddClause().AddClause(builder.NewVariable()).Build();
        Assert.Equal(("(1 -900000)", 900_000), (Show(first), first.VariableCount));
        Assert.Equal("(1 -900000)()(900001)", Show(second));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(int.MinValue)]
    [InlineData(int.MaxValue)]
    public void A_clause_with_a_bad_literal_is_refused_whole(int literal)
    {
        var builder = new FormulaBuilder();
        Assert.Throws<ArgumentOutOfRangeException>(() => builder.AddClause(1, literal));
        Assert.Equal("(2)", Show(builder.AddClause(2).Build()));
    }

    [Fact]
    public void Sparse_variables_become_dense_in_their_order()
    {
        Formula formula = new FormulaBuilder().AddClause(1 << 30, -64, 65).AddClause(-(1 << 30), 3).Build();
        Assert.Equal("(4 -2 3)(-4 1)", Show(formula.Clauses));
        Assert.True(formula.Names.TryFromDimacs(-65, out Literal literal));
        Assert.Equal(new Variable(2).Negative, literal);
        Assert.All(
            [0, 1, 66, int.MinValue, int.MaxValue], absent => Assert.False(formula.Names.TryFromDimacs(absent, out _)));
    }

    [Fact]
    public void The_writer_uses_the_users_numbers()
    {
        var text = new MemoryStream();
        DimacsWriter.Write(text, new FormulaBuilder(1 << 30).AddClause(-1_000_000_000, 7).AddClause().Build());
        Assert.Equal("p cnf 1073741824 2\n-1000000000 7 0\n0\n", Encoding.ASCII.GetString(text.ToArray()));
    }

    [Fact]
    public void What_is_written_reads_back_the_same()
    {
        var formula = new Formula(RandomClauses.Mixed(new Random(1), variables: 5000));
        var text = new MemoryStream();
        DimacsWriter.Write(text, formula);
        Assert.Equal(Show(formula), Show(Read(text.ToArray(), new ReadOptions { Strict = true })));
    }
}
