using SatCluster.Solver.Formulas;
using SatCluster.Solver.Hypergraphs;
using SatCluster.Solver.Hypergraphs.Rules;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Memory;

namespace SatCluster.Solver.Tests.Hypergraphs;

public sealed class ColouringTests
{
    private const string PapersGraph = "V: a b c d e\n{a,e} {a,d} {b,c} {b,e} {c,d} {d,e}";
    private const string PrintedExample2 = "V: a b c d e\n{a,d,e} {b,c,e} {b,c,d} {c,d,e} {b,d,e} {a,b,e}";

    [Fact]
    public void Example_1_is_not_colourable()
    {
        var problem = new ColouringProblem(GraphText.Read(PapersGraph));
        var steps = new List<string>();
        var rules = new PropertyS(problem.Graph, new MemoryBudget(), step => steps.Add(step.Describe(problem.Graph)));

        Assert.Null(rules.Decide(CancellationToken.None));
        Assert.Null(ByEncoding(problem));
        Assert.Equal(
            [
                "start: {a,e} {a,d} {b,c} {b,e} {c,d} {d,e} || {a,e} {a,d} {b,c} {b,e} {c,d} {d,e}",
                "SPL case 1, d in X: {a,e} {a} {b,c} {b,e} {c} {e} || {a,e} {b,c} {b,e}",
                "  UPR, a c e not in X: - || {} {b} {b}  fails on the empty set",
                "SPL case 2, d not in X: {a,e} {b,c} {b,e} || {a,e} {a} {b,c} {b,e} {c} {e}" +
                    "  fails by duality with case 1",
            ],
            steps);
    }

    [Fact]
    public void Example_2_is_colourable_and_lacks_one_edge_as_printed()
    {
        var problem = new ColouringProblem(GraphText.Read(PapersGraph), hasDefect: true);
        var printed = new ColouringProblem(GraphText.Read(PrintedExample2));
        Bihypergraph triples = problem.AsPropertyS(CancellationToken.None);

        Assert.Equal([[0, 2, 3]], triples.E.Except(printed.Graph.E, SetComparer.Instance));
        Assert.Equal(8, Colourings(5, 2).Count(printed.IsSolvedBy));
        foreach (ColouringProblem right in new[] { problem, new ColouringProblem(triples) })
        {
            Assert.Equal(
                ["abc", "abd", "ace", "bd", "ce", "de"],
                Colourings(5, 2).Where(right.IsSolvedBy)
                    .Select(colouring => string.Concat("abcde".Where((_, vertex) => colouring[vertex] == 0)))
                    .Order(StringComparer.Ordinal));
        }

        Assert.True(printed.IsSolvedBy(ByRules(printed)!));
        Assert.True(problem.IsSolvedBy(ByRules(problem)!));
        Assert.True(problem.IsSolvedBy(ByEncoding(problem)!));
    }

    [Fact]
    public void Each_step_of_the_rules_keeps_to_brute_force()
    {
        var random = new Random(1);
        var used = new HashSet<SetRule>();
        for (int round = 0; round < 600; round++)
        {
            int vertices = random.Next(1, 9);
            int[][] e = Sets(random, vertices), f = random.Next(2) == 0 ? e : Sets(random, vertices);
            var problem = new ColouringProblem(Bihypergraph.Of(vertices, e, f, null, CancellationToken.None));
            bool hasProperty = HasPropertyS(vertices, new Families(e, f)), before = hasProperty;

            int[]? colouring = new PropertyS(problem.Graph, new MemoryBudget(), Examine).Decide(CancellationToken.None);

            AssertAnswer(hasProperty, problem, colouring);
            AssertAnswer(hasProperty, problem, ByEncoding(problem));

            void Examine(RuleStep step)
            {
                bool after = HasPropertyS(vertices, step.Result);
                Assert.True(step.Rule == SetRule.Splitting || after == (before && step.Rule != SetRule.Duality));
                before = after;
                used.Add(step.Rule);
            }
        }

        Assert.Equal(Enum.GetValues<SetRule>(), used.Order());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Colourings_with_any_number_of_colours_keep_to_brute_force(bool hasDefect)
    {
        var random = new Random(2);
        for (int round = 0; round < 300; round++)
        {
            (int vertices, int colours, double density) = (random.Next(1, 8), random.Next(1, 5), random.NextDouble());
            int[][] edges = !hasDefect && round % 4 == 0
                ? Sets(random, vertices)
                : [.. Pairs(vertices).Where(_ => random.NextDouble() < Math.Sqrt(density))];
            var problem = new ColouringProblem(
                Bihypergraph.Of(vertices, edges, edges, null, CancellationToken.None), colours, hasDefect);
            bool isColourable = Colourings(vertices, colours).Any(problem.IsSolvedBy);

            AssertAnswer(isColourable, problem, ByEncoding(problem));
            var core = new ColouringCore(problem, CancellationToken.None);
            AssertAnswer(isColourable, problem, ByEncoding(core.Problem) is { } part ? core.Extend(part) : null);
            if (colours == 2)
                AssertAnswer(isColourable, problem, ByRules(problem));
        }
    }

    [Fact]
    public void Only_the_core_is_left_to_search()
    {
        var problem = new ColouringProblem(GraphText.Read("{a b} {b c} {c a} {c d} {d e f} {f g}"));

        Assert.Equal("7: {a,b} {b,c} {a,c}", GraphText.Show(new ColouringCore(problem, default).Problem.Graph));
    }

    [Theory]
    [InlineData(5, 5)]
    [InlineData(6, 7)]
    [InlineData(7, 7)]
    public void A_queens_graph_needs_its_known_number_of_colours(int side, int colours)
    {
        int[][] edges = [.. Pairs(side * side).Where(pair => Attack(pair[0], pair[1]))];
        var graph = Bihypergraph.Of(side * side, edges, edges, null, CancellationToken.None);

        foreach (int allowed in new[] { colours - 1, colours, int.MaxValue })
            AssertAnswer(allowed >= colours, new(graph, allowed), ByEncoding(new ColouringProblem(graph, allowed)));

        bool Attack(int u, int v) =>
            (Math.Abs((u / side) - (v / side)), Math.Abs((u % side) - (v % side))) is var (rows, files)
            && (rows == 0 || files == 0 || rows == files);
    }

    [Theory]
    [InlineData("a b\nb c", 2, false, new[] { 0, 0, 1 })]
    [InlineData("a b\nb c", 2, false, new[] { 0, 1, 2 })]
    [InlineData("a b\nb c", 2, true, new[] { 1, 1, 1 })]
    [InlineData("a b c", 3, false, new[] { 2, 2, 2 })]
    [InlineData("E: a b\nF: c", 2, false, new[] { 0, 0, 0 })]
    [InlineData("E: a b\nF: c", 2, false, new[] { 1, 1, 1 })]
    public void The_check_refuses_a_wrong_colouring(string text, int colours, bool hasDefect, int[] colouring) =>
        Assert.False(new ColouringProblem(GraphText.Read(text), colours, hasDefect).IsSolvedBy(colouring));

    private static void AssertAnswer(bool isColourable, ColouringProblem problem, int[]? colouring)
    {
        Assert.Equal(isColourable, colouring is not null);
        Assert.True(colouring is null || problem.IsSolvedBy(colouring));
    }

    private static bool HasPropertyS(int vertices, Families families) => Enumerable.Range(0, 1 << vertices).Any(x =>
        families.E.All(set => set.Any(vertex => (x >> vertex) % 2 == 0))
        && families.F.All(set => set.Any(vertex => (x >> vertex) % 2 == 1)));

    private static int[]? ByRules(ColouringProblem problem) =>
        new PropertyS(problem.AsPropertyS(CancellationToken.None), new MemoryBudget()).Decide(CancellationToken.None);

    private static int[]? ByEncoding(ColouringProblem problem)
    {
        var encoding = new ColouringEncoding(problem, CancellationToken.None);
        SolveResult result = SatSolver.Solve(encoding.Formula, new SolveOptions { Workers = 1 });
        return result.Verdict == Verdict.Unsatisfiable ? null : encoding.Decode(result.Model!);
    }

    private static int[][] Sets(Random random, int vertices) =>
    [
        .. Enumerable.Range(0, random.Next(3 * vertices))
            .Select(_ => random.Next(60) switch { 0 => 0, 1 => 1, < 20 => 2, < 50 => 3, _ => 4 })
            .Select(size => Enumerable.Range(0, vertices).OrderBy(_ => random.Next()).Take(size).ToArray()),
    ];

    private static IEnumerable<int[]> Pairs(int vertices) =>
        Enumerable.Range(0, vertices).SelectMany(v => Enumerable.Range(0, v).Select(u => new[] { u, v }));

    private static IEnumerable<int[]> Colourings(int vertices, int colours) => vertices == 0
        ? [[]]
        : Colourings(vertices - 1, colours).SelectMany(rest => Enumerable.Range(0, colours).Select(rest.Append))
            .Select(colouring => colouring.ToArray());
}
