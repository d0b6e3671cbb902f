using System.Text;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Models;

namespace SatCluster.Solver.Tests.Formulas;

public sealed class ModelTests
{
    [Theory]
    [InlineData("c solver\ns SATISFIABLE\nv 1 -2\nv 3 0\nc done\n")]
    [InlineData("1 -2 3")]
    [InlineData("SAT\r\n1 -2 3 0\r\n")]
    [InlineData("\uFEFFS satisfiable\rV +1\u00A0\u22122\t3 0\u001A")]
    [InlineData("""{"file":"model","options":{"model":[9]},"assume":[4],"model":[1,-2,3],"error":null}""")]
    [InlineData("\uFEFF[\n1, -2, 3\n]\n")]
    public void Every_form_gives_the_same_literals(string text)
    {
        Assert.Equal([1, -2, 3], Read(Encoding.UTF8.GetBytes(text)));
        Assert.Equal([1, -2, 3], Read(Encoding.Unicode.GetBytes(text)));
    }

    [Fact]
    public void A_row_may_be_longer_than_the_buffer()
    {
        int[] model = [.. Enumerable.Range(1, 50_000).Select(variable => variable % 3 == 0 ? -variable : variable)];
        Assert.Equal(model, Read(Encoding.UTF8.GetBytes($$"""{"model":[{{string.Join(',', model)}}]}""")));
    }

    [Theory]
    [InlineData("", "no model")]
    [InlineData("s SATISFIABLE\n", "no model")]
    [InlineData("c\ns UNSATISFIABLE\n", "line 2: the file holds no model: the solver answered 'UNSATISFIABLE'")]
    [InlineData("v 1 0\nv -1 0\n", "line 2: more follows the 0")]
    [InlineData("v 1 two 0", "found 'two'")]
    [InlineData("p cnf 1 1\n1 0\n", "looks like a formula")]
    [InlineData("""{"status":"unsat","model":null}""", "has no 'model'")]
    [InlineData("{\n\"model\":[1,\n2.5]}", "line 3: 'model' must be")]
    [InlineData("""{"model":"1 2"}""", "'model' must be")]
    [InlineData("""{"model":[1,2""", "cut off")]
    [InlineData("""{"model":[1]} {"model":[2]}""", "one model")]
    public void A_file_without_exactly_one_model_is_an_error(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<FormulaException>(() => Read(Encoding.UTF8.GetBytes(text))).Message);

    [Theory]
    [InlineData(new[] { 1, -2, 70000 }, new int[0], null)]
    [InlineData(new[] { 1, 70000, 1, 5 }, new[] { 5, 1 }, null)]
    [InlineData(new[] { 1, -2, -70000 }, new int[0], "clause 2 (2 70000) is false in the model")]
    [InlineData(new[] { 1, -2 }, new int[0],
        "clause 2 (2 70000) has no true literal: the model gives variable 70000 no value")]
    [InlineData(new[] { 1, 2, -2 }, new int[0], "the model contradicts itself: it has both 2 and -2")]
    [InlineData(new[] { 1, 2, -5, 5 }, new int[0], "the model contradicts itself: it has both -5 and 5")]
    [InlineData(new[] { 1, 2 }, new[] { -2 }, "the assumption -2 is false in the model")]
    [InlineData(new[] { 1, 2 }, new[] { 5 }, "the assumption 5 has no value in the model")]
    public void A_model_holds_only_if_it_lists_a_literal_of_every_clause(int[] model, int[] assumptions, string? reason)
    {
        Formula formula = new FormulaBuilder().AddClause(1, -2).AddClause(2, 70000).Build();
        ModelVerdict verdict = ModelChecker.Check(formula, model, assumptions);
        Assert.Equal((reason is null, reason), (verdict.Holds, verdict.Reason));
    }

    private static int[] Read(byte[] bytes) => ModelReader.Read(new TrickleStream(bytes, step: 5), "model.txt");
}
