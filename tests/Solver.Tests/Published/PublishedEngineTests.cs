using SatCluster.Solver.Engines;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Jobs.Kinds;
using SatCluster.Solver.Research.Generators;
using SatCluster.Support;
using static SatCluster.Solver.Tests.Published.PublishedCases;

namespace SatCluster.Solver.Tests.Published;

public sealed class PublishedEngineTests
{
    public static TheoryData<Engine> Engines =>
        [Engine.Dp, Engine.Dpll, Engine.Horn2sat, Engine.Clausewise, Engine.Slur, Engine.SolveRemLit];

    [Theory]
    [InlineData(Engine.Dp, 1)]
    [InlineData(Engine.Dpll, 1)]
    [InlineData(Engine.Horn2sat, 1)]
    [InlineData(Engine.Clausewise, 1)]
    [InlineData(Engine.Slur, 1)]
    [InlineData(Engine.SolveRemLit, 1)]
    [InlineData(Engine.SolveRemLit, 2)]
    [InlineData(Engine.SolveRemLit, 3)]
    public void Every_answer_agrees_with_brute_force_and_every_proof_step_holds(Engine engine, int level)
    {
        var verdicts = new List<Verdict>();
        for (int seed = 0; seed < 600; seed++)
        {
            var random = new Random(seed);
            ClauseSet clauses = Draw(random);
            Literal[] assumptions = DrawAssumptions(random, clauses);
            CheckingProofLog? log = engine != Engine.Clausewise && seed % 3 > 0 ? new CheckingProofLog(clauses) : null;
            var options = new SolveOptions { Engine = engine, PurlLevel = level };

            Answer answer = new PublishedEngine(new Formula(clauses), options).Solve(assumptions, log, default);

            verdicts.Add(answer.Verdict);
            if (answer.Model is { } model)
            {
                Assert.Equal(-1, clauses.FindFalsified(model));
                Assert.All(assumptions, literal => Assert.True(literal.IsTrueIn(model)));
            }
            else if (answer.Refutation is { } refutation)
            {
                Literal[] failed = Array.ConvertAll(refutation.Literals, literal => ~literal);
                Assert.Subset(assumptions.ToHashSet(), failed.ToHashSet());
                Assert.False(BruteForce.IsSatisfiable(clauses, failed), $"seed {seed}");
                Assert.True(log?.Proves(refutation) ?? true, $"seed {seed}");
            }
        }

        Assert.InRange(verdicts.Count(verdict => verdict == Verdict.Satisfiable), 50, 550);
        Assert.InRange(verdicts.Count(verdict => verdict == Verdict.Unsatisfiable), 50, 550);
        if (engine is not (Engine.Slur or Engine.SolveRemLit))
            Assert.DoesNotContain(Verdict.Unknown, verdicts);
    }

    [Theory]
    [InlineData(Engine.Dp, 1)]
    [InlineData(Engine.Dpll, 1)]
    [InlineData(Engine.Horn2sat, 1)]
    [InlineData(Engine.SolveRemLit, 3)]
    public void A_long_refutation_passes_the_checker(Engine engine, int level)
    {
        var options = new SolveOptions { Engine = engine, PurlLevel = level, Verify = true, Assumptions = [-2] };

        Assert.Equal(Verdict.Unsatisfiable, SatSolver.Solve(new(RandomClauses.Pigeonhole(5)), options).Verdict);
    }

    [Theory]
    [InlineData(Engine.Dp, "dp")]
    [InlineData(Engine.Dpll, "dpll")]
    [InlineData(Engine.Horn2sat, "horn2sat")]
    [InlineData(Engine.Clausewise, "clausewise")]
    [InlineData(Engine.Slur, "slur")]
    [InlineData(Engine.SolveRemLit, "solve-rem-lit")]
    public void The_engine_is_the_method_and_names_only_the_assumptions_that_it_used(Engine engine, string name)
    {
        Formula formula = new FormulaBuilder().AddClause(1, 5_000_000).AddClause(3, 4).Build();

        SolveResult result = SatSolver.Solve(formula, new() { Engine = engine, Assumptions = [-1, 3, 9, -5_000_000] });

        Assert.Equal((Verdict.Unsatisfiable, name), (result.Verdict, result.Method));
        Assert.Equal([-1, -5_000_000], result.FailedAssumptions);
    }

    [Theory]
    [InlineData(Engine.Dp)]
    [InlineData(Engine.Horn2sat)]
    [InlineData(Engine.SolveRemLit)]
    public void More_than_64_assumptions_still_give_a_proof(Engine engine)
    {
        Formula formula = Of([-70, 201], [-150, -201], [.. Enumerable.Range(1, 200)]);
        var options = new SolveOptions { Engine = engine, Verify = true, Assumptions = [.. Enumerable.Range(1, 200)] };

        Assert.Superset(new HashSet<int> { 70, 150 }, SatSolver.Solve(formula, options).FailedAssumptions.ToHashSet());
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public void Tracing_changes_neither_the_answer_nor_the_counts(Engine engine)
    {
        for (int seed = 0; seed < 20; seed++)
        {
            var formula = new Formula(RandomClauses.Mixed(new Random(seed), 8));
            using var trace = new StringWriter();

            SolveResult traced = SatSolver.Solve(formula, new() { Engine = engine, Trace = trace });

            SolveResult silent = SatSolver.Solve(formula, new() { Engine = engine });
            Assert.Equal(silent.Verdict, traced.Verdict);
            Assert.Equal(silent.Rules, traced.Rules);
            Assert.NotEmpty(Lines(trace));
        }
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public void A_memory_limit_ends_the_run_as_unknown(Engine engine)
    {
        var options = new SolveOptions { Engine = engine, MemoryLimit = 20_000 };

        SolveResult result = SatSolver.Solve(Of(PaperFamilies.Cut(500)), options);

        Assert.Equal((Verdict.Unknown, StopCause.MemoryLimit), (result.Verdict, result.StopCause));
    }

    [Theory]
    [InlineData(Engine.Dp, 1)]
    [InlineData(Engine.Dpll, 1)]
    [InlineData(Engine.Horn2sat, 1)]
    [InlineData(Engine.Clausewise, 1)]
    [InlineData(Engine.SolveRemLit, 5)]
    public void A_timeout_ends_an_endless_run_and_keeps_its_counts(Engine engine, int level)
    {
        var options = new SolveOptions { Engine = engine, PurlLevel = level, Timeout = TimeSpan.FromSeconds(0.05) };

        SolveResult result = SatSolver.Solve(Of(RandomFamilies.KSat(300, 1500, 3, planted: false, seed: 1)), options);

        // On a starved machine, the default limit on memory may come before the timer.
        Assert.Contains(result.StopCause, new[] { StopCause.Timeout, StopCause.MemoryLimit });
        Assert.NotEmpty(result.Rules);
    }

    [Theory]
    [InlineData(Engine.Dp)]
    [InlineData(Engine.Dpll)]
    [InlineData(Engine.Horn2sat)]
    [InlineData(Engine.Slur)]
    public void A_search_of_any_depth_needs_no_stack(Engine engine)
    {
        Formula pairs = Of([.. PaperFamilies.Cut(50_000).Clauses.SkipLast(2)]);

        Assert.Equal(Verdict.Satisfiable, SatSolver.Solve(pairs, new() { Engine = engine }).Verdict);
    }

    [Fact]
    public void Options_that_an_engine_cannot_honour_are_refused()
    {
        Assert.Throws<ArgumentException>(new SolveOptions { Engine = Engine.Clausewise, Verify = true }.Validate);
        Assert.Throws<ArgumentException>(new SolveOptions { Engine = Engine.Clausewise, ProofPath = "p" }.Validate);
        Assert.Throws<ArgumentException>(new SolveOptions { Engine = Engine.Slur, PurlLevel = 2 }.Validate);
        Assert.Throws<ArgumentException>(new SolveOptions { Engine = Engine.SolveRemLit, PurlLevel = 0 }.Validate);
    }

    [Fact]
    public void Rule_counts_are_stored_as_a_JSON_object()
    {
        RuleCount[] rules = [new("unit", 1L << 40), new("pure", 0)];

        Assert.Equal("""{"unit":1099511627776,"pure":0}""", RuleCount.Format(rules));
        Assert.Equal(rules, RuleCount.Parse("""{"unit": 1099511627776, "pure": 0}"""));
        Assert.Empty(RuleCount.Parse(RuleCount.Format([])));
    }
}
