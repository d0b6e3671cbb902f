using System.Text;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Research.Generators;
using SatCluster.Solver.Tests.Formulas;

namespace SatCluster.Solver.Tests.Research.Generators;

public sealed class FamilyTests
{
    public static TheoryData<string> Names => [.. Family.All.Select(family => family.Name)];

    [Theory]
    [MemberData(nameof(Names))]
    public void The_header_fits_the_clauses_and_a_seed_repeats_them(string name)
    {
        var random = new Random(1);
        for (int round = 0; round < 20; round++)
        {
            // The later sizes are the smaller, so that widths and facts fit.
            int[] sizes =
                [.. Find(name).Sizes.Select((size, at) => size.Least + (at < 2 ? random.Next(3, 12) : random.Next(3)))];
            GeneratedFormula formula = Find(name).Generate(sizes, round).Shuffled(round, default);

            Formula read = FormulaText.Read(Text(formula), new ReadOptions { Strict = true });

            Assert.Equal((formula.VariableCount, formula.ClauseCount), (read.VariableCount, read.ClauseCount));
            Assert.Equal(Text(formula), Text(Find(name).Generate(sizes, round).Shuffled(round, default)));
            Assert.All(formula.Clauses, clause => Assert.Distinct(clause.Select(Math.Abs)));
        }
    }

    [Theory]
    [InlineData("schur", 4, 2)]
    [InlineData("schur", 13, 3)]
    [InlineData("van-der-waerden", 8, 2, 3)]
    [InlineData("van-der-waerden", 26, 3, 3)]
    [InlineData("van-der-waerden", 34, 2, 4)]
    [InlineData("pythagorean", 4, 1)]
    public void A_colouring_exists_up_to_the_known_number_and_not_beyond(string name, params int[] sizes)
    {
        Assert.Equal(Verdict.Satisfiable, Solve(Find(name).Generate(sizes, 0)));
        Assert.Equal(Verdict.Unsatisfiable, Solve(Find(name).Generate([sizes[0] + 1, .. sizes[1..]], 0)));
    }

    [Fact]
    public void Every_Pythagorean_triple_is_there_once()
    {
        IEnumerable<string> triples =
            from c in Enumerable.Range(1, 150)
            from b in Enumerable.Range(1, c)
            from a in Enumerable.Range(1, b)
            where (a * a) + (b * b) == c * c
            select $"{a} {b} {c}";

        Assert.Equal(
            triples.Order(),
            CombinatorialFamilies.Pythagorean(150, 2).Clauses
                .Where(clause => clause[0] > 0).Select(clause => string.Join(' ', clause.Order())).Order());
    }

    [Fact]
    public void Pigeons_fit_only_into_as_many_holes()
    {
        Assert.Equal(Verdict.Satisfiable, Solve(CombinatorialFamilies.Pigeonhole(holes: 4, pigeons: 4)));
        Assert.Equal(Verdict.Unsatisfiable, Solve(CombinatorialFamilies.Pigeonhole(holes: 4, pigeons: 5)));
    }

    [Fact]
    public void The_papers_families_have_their_printed_form()
    {
        Assert.Equal("(-5)(5 -4 -3)(3 -2 -1)(4 -3)(2 -1)(1)", Show(PaperFamilies.HornChain(2, 2)));
        Assert.Equal("(-4)(5)(6 -5)(1 -6)(2 -1)(4 -2)(3 -1)(4 -3)", Show(PaperFamilies.TwoSatChain(1, 3)));
    }

    [Fact]
    public void Planting_makes_a_dense_formula_satisfiable()
    {
        for (int seed = 0; seed < 10; seed++)
        {
            Assert.Equal(Verdict.Satisfiable, Solve(RandomFamilies.KSat(20, 300, 3, planted: true, seed)));
            Assert.Equal(Verdict.Unsatisfiable, Solve(RandomFamilies.KSat(20, 300, 3, planted: false, seed)));
        }
    }

    [Fact]
    public void A_Horn_clause_has_at_most_one_positive_literal() => Assert.Equal(
        [0, 1],
        RandomFamilies.Horn(30, 200, 4, 5, planted: false, 1).Clauses
            .Select(clause => clause.Count(literal => literal > 0)).Distinct().Order());

    [Fact]
    public void A_seed_means_the_same_formula_in_every_version()
    {
        Assert.Equal("(-3 -8 1)(-7 -5 4)(2 3 6)", Show(RandomFamilies.KSat(9, 3, 3, planted: false, seed: 1)));
        Assert.NotEqual(Show(RandomFamilies.KSat(9, 3, 3, false, 1)), Show(RandomFamilies.KSat(9, 3, 3, false, 2)));
    }

    [Theory]
    [InlineData("random", 2, 5, 3)]
    [InlineData("horn", 9, 2, 3, 5)]
    [InlineData("pigeonhole", 1_000_000_000, 1_000_000_000)]
    [InlineData("schur", 1_000_000, 2)]
    [InlineData("horn-chain", 1_000_000, 1_000_000)]
    public void Sizes_that_cannot_be_met_are_refused(string name, params int[] sizes) =>
        Assert.Throws<ArgumentException>(() => Find(name).Generate(sizes, 0));

    private static Family Find(string name) => Family.All.Single(family => family.Name == name);

    private static string Text(GeneratedFormula formula)
    {
        using var stream = new MemoryStream();
        formula.Write(stream, "test", default);
        return Encoding.UTF8.GetString(stream.ToArray());
    }

    private static string Show(GeneratedFormula formula) => FormulaText.Show(FormulaText.Read(Text(formula)));

    private static Verdict Solve(GeneratedFormula formula) =>
        SatSolver.Solve(FormulaText.Read(Text(formula)), new SolveOptions { Workers = 1 }).Verdict;
}
