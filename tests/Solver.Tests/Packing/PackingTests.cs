using SatCluster.Solver.Engines.Reconstruction;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Packing;
using static SatCluster.Solver.Formulas.Clauses.Literal;

namespace SatCluster.Solver.Tests.Packing;

public sealed class PackingTests
{
    private static readonly Formula Sparse =
        new FormulaBuilder(1 << 30).AddClause(1, -(1 << 30), 1).AddClause().AddClause(7).Build();

    [Fact]
    public void A_formula_keeps_its_numbers_its_order_and_its_empty_clause()
    {
        Formula copy = PackedFormula.Unpack(PackedFormula.Pack(Sparse, default), default);

        Assert.Equal(1 << 30, copy.VariableCount);
        Assert.Equal([[1, -(1 << 30), 1], [], [7]], DimacsOf(copy));
    }

    [Fact]
    public void A_large_formula_is_cut_into_bounded_chunks()
    {
        var builder = new FormulaBuilder();
        for (int variable = 1; variable <= 200_000; variable++)
            builder.AddClause(variable, -(variable + 1), variable / 2 + 1);
        Formula formula = builder.Build();

        List<byte[]> chunks = PackedFormula.Pack(formula, default);

        Assert.True(chunks.Count > 1);
        Assert.All(chunks, chunk => Assert.InRange(chunk.Length, 1, ChunkWriter.ChunkBytes));
        Assert.True(DimacsOf(formula).SelectMany(clause => clause)
            .SequenceEqual(DimacsOf(PackedFormula.Unpack(chunks, default)).SelectMany(clause => clause)));
    }

    [Fact]
    public void A_formula_that_is_cut_off_extended_or_of_another_version_is_refused()
    {
        byte[] whole = PackedFormula.Pack(Sparse, default).Single();

        for (int length = 0; length < whole.Length; length++)
            Assert.Throws<InvalidDataException>(() => PackedFormula.Unpack([whole[..length]], default));
        Assert.Throws<InvalidDataException>(() => PackedFormula.Unpack([whole, [0]], default));
        List<byte[]> newer = new ChunkWriter(version: 2).Finish();
        Exception refusal = Assert.Throws<InvalidDataException>(() => PackedFormula.Unpack(newer, default));
        Assert.Contains("version 2", refusal.Message);
    }

    [Fact]
    public void A_model_keeps_its_values()
    {
        Assert.Equal([1, -2, 3, 4, -5], PackedModel.Unpack(PackedModel.Pack(new Model(5, [1, 3, 4]))));
        Assert.Empty(PackedModel.Unpack(PackedModel.Pack(new Model(0, []))));
    }

    [Fact]
    public void Simplified_clauses_and_their_stack_keep_their_proof_ids()
    {
        Literal[] clause = [FromNumber(-4), FromNumber(2)];
        var builder = new ClauseSetBuilder(keepIds: true);
        builder.Add(clause, id: 1L << 58);
        var extension = new ModelExtension();
        extension.Add(clause, id: 9);

        ClauseSet clauses = PackedClauses.UnpackClauses(PackedClauses.Pack(builder.Build(4), default), default);
        ModelExtension stack = PackedClauses.UnpackExtension(PackedClauses.Pack(extension, default), 4, default);

        Assert.Equal((4, 1, 1L << 58), (clauses.VariableCount, clauses.Count, clauses.IdOf(0)));
        Assert.Equal((1, 9), (stack.Count, stack.IdOf(0)));
        Assert.Equal(clause, clauses[0].ToArray());
        Assert.Equal(clause, stack[0].ToArray());
    }

    private static IEnumerable<int[]> DimacsOf(Formula formula) => Enumerable.Range(0, formula.ClauseCount)
        .Select(index => Array.ConvertAll(formula.Clauses[index].ToArray(), formula.Names.ToDimacs));
}
