using SatCluster.Solver.Engines;
using SatCluster.Solver.Engines.Cdcl;
using SatCluster.Solver.Engines.Cdcl.Preprocessing;
using SatCluster.Solver.Engines.Cdcl.State;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;
using SatCluster.Support;
using SatCluster.Support.Structured;
using static SatCluster.Solver.Formulas.Clauses.Literal;
using static SatCluster.Support.RandomClauses;

namespace SatCluster.Solver.Tests.Engines.Cdcl.Preprocessing;

/// <summary>Each technique alone does its own job. Every step that it logs is checked on the way.</summary>
public sealed class TechniqueTests
{
    private const long Ticks = 100_000_000;

    [Fact]
    public void Purl_removes_a_literal_that_only_assuming_it_refutes()
    {
        ClauseSet formula = FromDimacs([1, 2, 3], [-3, 1, 4], [-3, 2, -4]);

        using EngineState state = Apply(formula, Techniques.Purl, simplifier => simplifier.Purl(Ticks));

        Assert.Contains("1 2", ClausesOf(state));
    }

    [Fact]
    public void Probing_fixes_a_failed_literal()
    {
        ClauseSet formula = FromDimacs([-1, 2], [-1, 3], [-2, -3, 4], [-2, -3, -4]);

        using EngineState state = Apply(formula, Techniques.Probe, simplifier => simplifier.Probe(Ticks));

        Assert.Equal([FromNumber(-1)], state.Clauses.Units.ToArray());
    }

    [Fact]
    public void Substitution_leaves_one_variable_of_a_cycle()
    {
        ClauseSet formula = FromDimacs([-1, 2], [-2, -3], [3, 1], [3, 4, 5]);

        using EngineState state = Apply(formula, Techniques.Substitute, simplifier => simplifier.Substitute());

        Assert.Equal(["-1 4 5"], ClausesOf(state));
    }

    [Fact]
    public void Subsumption_removes_and_strengthens()
    {
        ClauseSet formula = FromDimacs([1, 2], [1, 2, 3], [-1, 2, 4]);

        using EngineState state = Apply(formula, Techniques.Subsume, simplifier => simplifier.Eliminate(Ticks));

        Assert.Equal(["1 2", "2 4"], ClausesOf(state));
    }

    [Fact]
    public void Transitive_reduction_removes_a_shortcut()
    {
        ClauseSet formula = FromDimacs([-1, 2], [-2, 3], [-1, 3]);

        using EngineState state =
            Apply(formula, Techniques.Transitive, simplifier => simplifier.ReduceTransitive(Ticks));

        Assert.Equal(["-1 2", "-2 3"], ClausesOf(state));
    }

    [Fact]
    public void Gates_let_elimination_remove_more()
    {
        ClauseSet formula = CircuitClauses.Miter(new Random(1), 2000, rewritten: true, bug: true);

        using EngineState plain = Apply(formula, Techniques.Eliminate, simplifier => simplifier.Eliminate(Ticks));
        using EngineState gated =
            Apply(formula, Techniques.Eliminate | Techniques.Gates, simplifier => simplifier.Eliminate(Ticks));

        Assert.InRange(plain.Space.Count, gated.Space.Count + 1, formula.VariableCount / 2);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Congruence_closure_merges_a_circuit_with_its_copy(int seed)
    {
        ClauseSet formula = CircuitClauses.Miter(new Random(seed), 600, rewritten: false, bug: false);

        using EngineState state = Apply(formula, Techniques.All, simplifier =>
        {
            simplifier.CloseCongruence(Ticks);
            simplifier.Substitute();
            simplifier.Probe(Ticks);
        });

        Assert.True(state.Clauses.IsRefuted);
    }

    [Fact]
    public void Sweeping_finds_an_equivalence_that_no_two_gates_show()
    {
        // 6 = 1 and (2 and 3); 7 = (1 and 2) and 3.
        int[][] And(int output, int left, int right) => [[-output, left], [-output, right], [output, -left, -right]];
        ClauseSet formula = FromDimacs([.. And(4, 2, 3), .. And(6, 1, 4), .. And(5, 1, 2), .. And(7, 5, 3)]);

        using EngineState state = Apply(formula, Techniques.Sweep | Techniques.Substitute, simplifier =>
        {
            simplifier.Sweep(Ticks);
            simplifier.Substitute();
        });

        Assert.Equal(6, state.Space.Count);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Gaussian_elimination_refutes_a_Tseitin_formula_with_a_proof(int seed)
    {
        ClauseSet formula = ParityClauses.Tseitin(new Random(seed), 200, satisfiable: false);

        using EngineState state = Apply(formula, Techniques.Gauss, simplifier => simplifier.Gauss(Ticks, phases: null));

        Assert.True(state.Clauses.IsRefuted);
    }

    [Fact]
    public void Variable_addition_makes_a_shuffled_pigeonhole_formula_easy()
    {
        ClauseSet formula = StructuredClauses.Shuffled(new Random(1), Pigeonhole(11));
        using var solver = new CdclSolver(formula, new EngineOptions(), new MemoryBudget(), null, null);

        Assert.Equal(Verdict.Unsatisfiable, solver.Solve([], Ticks, CancellationToken.None).Verdict);
    }

    private static EngineState Apply(ClauseSet formula, Techniques techniques, Action<Simplifier> run)
    {
        var options = new EngineOptions { Techniques = techniques };
        var state = new EngineState(formula.VariableCount, options, new MemoryBudget(), new CheckingProofLog(formula));
        new ClauseLoader(state, formula).LoadFormula();
        run(new Simplifier(state, isCautious: false));
        state.Collector.Tidy();
        return state;
    }

    private static string[] ClausesOf(EngineState state) =>
    [
        .. state.Arena.All.ToArray()
            .Where(clause => !state.Arena[clause].IsGarbage)
            .Select(clause => state.Arena[clause].Literals.ToArray().Select(state.Variables.ToOuter))
            .Select(literals => string.Join(' ', literals.Order())),
    ];
}
