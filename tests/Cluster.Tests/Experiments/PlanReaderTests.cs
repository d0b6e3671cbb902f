using System.Text;
using SatCluster.Silo.CommandLine;
using SatCluster.Solver.Jobs;
using SatCluster.Workbench.Experiments.Plans;
using SatCluster.Workbench.Experiments.Running;

namespace SatCluster.Cluster.Tests.Experiments;

public sealed class PlanReaderTests : IDisposable
{
    private readonly Lab _lab = new();

    public void Dispose() => _lab.Dispose();

    [Fact]
    public void A_plan_is_the_product_of_its_formulas_variants_and_seeds()
    {
        _lab.Folder.Write("more/deep/a.cnf", Samples.Sat);
        _lab.Folder.Write("more/notes.txt", "no formula");

        Plan plan = _lab.Read("""
            // Comments are allowed.
            "formulas": ["sat.cnf", "more", "./sat.cnf", {"generate": "pigeonhole", "holes": 3},
                         {"generate": "random", "variables": 4, "seeds": [1, 2]}],
            "workers": [4, 1], "seeds": [7, -8, 9], "timeout": 2.5, "options": "--relaxed --strategy=cubes",
            "configurations": [{"name": "a"}, {"name": "b", "options": ["--no-preprocess"], "workers": [2]},],
            """);

        Assert.Equal(
            ["sat.cnf", "more/deep/a.cnf", "pigeonhole-3-4.cnf", "random-4-17-3-seed1.cnf", "random-4-17-3-seed2.cnf"],
            plan.Formulas.Select(formula => formula.Name));
        Assert.NotEqual(plan.Formulas[3].Sha256, plan.Formulas[4].Sha256);
        Assert.Equal(["a1", "a4", "b2"], plan.Variants.Select(each => $"{each.Configuration.Name}{each.Workers}"));
        PlannedRun[] runs = PlannedRun.AllOf(plan, "");
        Assert.Equal(5 * 3 * 3, runs.Length);
        Assert.True(runs[^1].Variant.Configuration.Reading.Relaxed);
        SolveOptions last = runs[^1].Options;
        Assert.Equal(
            (Strategy.Cubes, false, 2, 9, 2.5),
            (last.Strategy, last.Preprocess, last.Workers, last.Seed, last.Timeout!.Value.TotalSeconds));
    }

    [Theory]
    [InlineData(""" "version": 2, "novelty": 1 """, "version: this satcluster reads version 1; version 2 needs")]
    [InlineData(""" "seed": [1] """, "unknown field \"seed\"; the fields are version, title")]
    [InlineData(""" "seeds": [1], "seeds": [2] """, "the field \"seeds\" is given twice")]
    [InlineData(""" "seeds": 3 """, "seeds: expected a list in [ ], found 3")]
    [InlineData(""" "seeds": [1, 2, 1] """, "seeds[2]: 1 is given twice")]
    [InlineData(""" "seeds": [1.5] """, "seeds[0]: expected a whole number, found 1.5")]
    [InlineData(""" "workers": [0] """, "workers[0]: expected a whole number from 1 to 4096, found 0")]
    [InlineData(""" "timeout": "60s" """, "timeout: expected seconds from 0.001 to 2000000, found \"60s\"")]
    [InlineData(""" "timeout": 1e999 """, "timeout: expected seconds")]
    [InlineData(""" "title": "\ud800" """, "title: a \\u escape is half of a surrogate pair")]
    [InlineData("\n\n\"title\": 'x'", "line 3: a plan is JSON")]
    [InlineData(""" "formulas": [] """, "formulas: the list is empty")]
    [InlineData(""" "formulas": ["sat.cnf", "gone.cnf"] """, "gone.cnf: no such file")]
    [InlineData(""" "formulas": ["all.zip"] """, "is an archive")]
    [InlineData(""" "formulas": [{"generate": "sudoku"}] """, "formulas[0].generate: expected one of random")]
    [InlineData(""" "formulas": [{"generate": "random", "holes": 3}] """, "formulas[0]: unknown field \"holes\"")]
    [InlineData(""" "formulas": [{"generate": "random", "variables": 2}] """, "formulas[0]: ")]
    [InlineData(""" "options": "--strategy best" """, "options: --strategy takes one of auto, cubes, portfolio")]
    [InlineData(""" "options": "--reuse" """, "options: --reuse has no place in a plan")]
    [InlineData(""" "options": "--fast" """, "options: '--fast' is not an option")]
    [InlineData(""" "options": "--workers=2" """, "give the field \"workers\" instead")]
    [InlineData(""" "options": "--without \"vivify" """, "a double quote is not closed")]
    [InlineData(""" "options": "--deterministic", "workers": [1, 300] """, "256")]
    [InlineData(""" "configurations": [{}] """, "configurations[0]: the field \"name\" is missing")]
    [InlineData(""" "configurations": [{"name": "a"}, {"name": "a "}] """, "[1].name: two configurations are called")]
    [InlineData(""" "configurations": [{"name": "a", "arguments": "-q"}] """, "only a \"solver\" takes arguments")]
    [InlineData(""" "configurations": [{"name": "a", "solver": "sh", "workers": [2]}] """, "this is for satcluster")]
    [InlineData(""" "configurations": [{"name": "a", "solver": "./gone"}] """, "there is no program /")]
    [InlineData(""" "configurations": [{"name": "a", "options": "--split unheard-of"}] """, "'unheard-of'")]
    [InlineData(""" "configurations": [{"name": "a", "options": "--plugins=p.json"}] """, "for every configuration")]
    [InlineData(""" "configurations": [{"name": "a", "solver": "no-such-solver"}] """, "no-such-solver")]
    public void A_mistake_is_told_with_its_place(string fields, string expected)
    {
        string message = Failures.Describe(Assert.ThrowsAny<Exception>(() => _lab.Read(fields)));

        Assert.StartsWith(_lab.Folder["plan.json"] + ": ", message);
        Assert.Contains(expected, message);
    }

    [Fact]
    public void A_plan_may_have_a_byte_order_mark_or_be_UTF_16_but_not_be_in_a_code_page()
    {
        string text = File.ReadAllText(_lab.Write("\n\"title\": \"Größe\""));
        string TitleIn(Encoding encoding)
        {
            File.WriteAllText(_lab.Folder["plan.json"], text, encoding);
            return _lab.ReadFile(_lab.Folder["plan.json"]).Title;
        }

        Assert.Equal("Größe", TitleIn(Encoding.UTF8));
        Assert.Equal("Größe", TitleIn(Encoding.Unicode));
        Exception refusal = Assert.ThrowsAny<Exception>(() => TitleIn(Encoding.Latin1));
        Assert.Contains("line 2: this is not UTF-8", refusal.Message);
    }

    [Fact]
    public void A_key_changes_with_all_that_decides_a_run_and_with_no_name()
    {
        string KeyOf(string fields, string solver = "") => PlannedRun.AllOf(_lab.Read(fields), solver)[0].Key;
        string usual = KeyOf("");
        _lab.Folder.Write("renamed.cnf", Samples.Sat);
        Assert.Equal(usual, KeyOf(""" "formulas": ["renamed.cnf"], "configurations": [{"name": "other"}] """));

        string[] changes =
        [
            """ "seeds": [1] """, """ "workers": [2] """, """ "timeout": 601 """, """ "options": "--memory 99" """,
            """ "options": "--no-preprocess" """, """ "options": "--max-variables 2" """,
        ];
        List<string> keys = [usual, KeyOf("", solver: "another build"), .. changes.Select(change => KeyOf(change))];
        foreach ((string program, string data) in (ValueTuple<string, string>[])[("1", "1"), ("2", "1"), ("2", "2")])
        {
            _lab.Folder.Write("run", program);
            _lab.Folder.Write("x.txt", data);
            keys.Add(KeyOf(""" "configurations": [{"name": "a", "solver": "./run", "arguments": "--use=x.txt"}] """));
        }

        _lab.Folder.Write("sat.cnf", Samples.Sat + "c changed\n");
        keys.Add(KeyOf(""));
        Assert.Equal(keys, keys.Distinct());
    }

    [Theory]
    [InlineData("heuristics.json", 7)]
    [InlineData("scaling.json", 2)]
    [InlineData("strategies.json", 3)]
    public void The_example_plans_are_valid(string name, int configurations)
    {
        Plan plan = _lab.ReadFile(Samples.Example($"plans/{name}"));

        Assert.Equal(configurations, plan.Configurations.Length);
    }
}
