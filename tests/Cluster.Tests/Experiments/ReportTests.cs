using System.Xml.Linq;
using SatCluster.Silo.Rows;
using SatCluster.Workbench.Experiments.Measuring;
using SatCluster.Workbench.Experiments.Plans;
using SatCluster.Workbench.Experiments.Reports;
using SatCluster.Workbench.Experiments.Results;
using SatCluster.Workbench.Experiments.Running;

namespace SatCluster.Cluster.Tests.Experiments;

/// <summary>The arithmetic and the outputs, on records whose costs the tests choose.</summary>
public sealed class ReportTests : IDisposable
{
    private readonly Lab _lab = new();

    public void Dispose() => _lab.Dispose();

    [Fact]
    public void Par2_doubles_the_limit_and_has_its_spread_over_the_seeds()
    {
        Write(""" "timeout": 10, "seeds": [1, 2, 3] """, run => (run.Formula.Name, run.Seed) switch
        {
            ("sat.cnf", _) => Solved(run, 2),
            (_, 1) => Solved(run, 4),
            (_, 2) => RunRecord.Of(run, RowStatus.Unknown, "m") with { Seconds = 10.1 },
            _ => RunRecord.Of(run, RowStatus.Error, "m"),
        });

        // The seeds score 3, 11 and 11.
        Assert.Equal(
            ["6", "4", "3", "1", "8.333333", "4.618802", "3", "11"],
            Cells(_lab.Table("summary")[0], "runs solved sat unsat par2 par2_sd par2_min par2_max"));
    }

    [Fact]
    public void A_speed_up_is_a_geometric_mean_over_the_formulas_solved_in_every_run()
    {
        _lab.Folder.Write("hard.cnf", Samples.Unsat + "c\n");
        Write(""" "formulas": ["sat.cnf", "unsat.cnf", "hard.cnf"], "workers": [2, 16] """, run =>
            (run.Formula.Name, run.Variant.Workers) switch
            {
                ("hard.cnf", 2) => RunRecord.Of(run, RowStatus.Unknown, "m"),
                ("sat.cnf", 2) => Solved(run, 2),
                ("unsat.cnf", 2) => Solved(run, 8),
                _ => Solved(run, 1),
            });

        Assert.Equal(
            ["4", "0.5", "5", "2"],
            Cells(_lab.Table("summary")[1], "speedup efficiency speedup_of_sum speedup_formulas"));
    }

    [Theory]
    [InlineData("", "400")]
    [InlineData("--max-ticks 5000", "10000")]
    public void A_simulated_run_costs_its_makespan_and_is_kept_apart_from_measured_ones(string limit, string penalty)
    {
        Write(
            $$"""
            "formulas": ["sat.cnf"], "workers": [1, 2],
            "configurations": [{"name": "a"}, {"name": "b", "options": "--deterministic {{limit}}"}]
            """,
            run => run.Variant is { Configuration.IsSimulated: true, Workers: 1 }
                ? RunRecord.Of(run, RowStatus.Unknown, "m") with { Makespan = 200 }
                : Solved(run, 3) with { Makespan = 150 });

        Assert.Equal(
            ["seconds 3", "seconds 3", $"simulated ticks {penalty}", "simulated ticks 150"],
            _lab.Table("summary").Select(row => $"{row["unit"]} {row["par2"]}"));
        Assert.Contains("simulated makespan in ticks", Figure("simulated-cactus").Value);
        Assert.DoesNotContain("simulated", Figure("measured-cactus").Value);
    }

    [Fact]
    public void An_unfinished_experiment_compares_only_what_every_configuration_has_run()
    {
        Write(
            """ "seeds": [1, 2], "configurations": [{"name": "a"}, {"name": "b"}] """,
            run => (run.Seed, run.Formula.Name, run.Variant.Configuration.Name) is (2, "unsat.cnf", "b")
                ? null
                : Solved(run, run.Seed));

        Assert.Equal(7, _lab.Table("runs").Count);
        Assert.All(_lab.Table("summary"), row => Assert.Equal(["2", "1"], Cells(row, "runs par2")));
        Assert.Contains("Unfinished: 7 of 8 runs", _lab.Report.Value);
    }

    [Theory]
    [InlineData(null)]
    [InlineData(nameof(RowStatus.Unknown))]
    public void There_is_a_report_even_if_nothing_was_solved(string? status)
    {
        Write(
            """ "workers": [1, 2] """,
            run => status is null ? null : RunRecord.Of(run, Enum.Parse<RowStatus>(status), "m"));

        Assert.Contains(status is null ? "0 of 4 runs" : "no speed-up to show", _lab.Report.Value);
        Assert.DoesNotContain("NaN", _lab.Report.ToString());
        Assert.DoesNotContain("xception", _lab.Report.Value);
    }

    [Fact]
    public void Names_stay_text_in_the_page_the_plots_and_the_tables()
    {
        const string Name = "=1+x^{2}_{i}</svg><script>&amp;名", File = "@<img src=x>.cnf";
        _lab.Folder.Write(File, Samples.Sat);
        Write(
            $$"""
            "title": "</title>\u0001\uffff\u202e", "formulas": ["{{File}}"], "workers": [1, 2], "seeds": [-1],
            "configurations": [{"name": "{{Name}}"}, {"name": "b"}]
            """,
            run => Solved(run, 1) with { CubeCosts = new() { [40] = 1 } });

        XElement page = _lab.Report;
        Assert.DoesNotContain(page.Descendants(), element => element.Name.LocalName is "script" or "img" or "a");
        Assert.Equal(@"</title>\u0001\uFFFF\u202E", page.Descendants("h1").Single().Value);
        Assert.Contains(page.Descendants("td"), cell => cell.Value == File);
        XElement[] plots = [.. page.Descendants().Where(element => element.Name.LocalName == "svg")];
        Assert.Equal(5, plots.Length);
        Assert.All(plots, plot => Assert.Contains(plot.DescendantNodes().OfType<XText>(), IsWholeName));
        Assert.Equal([$"'{File}", $"'{Name}", "-1"], Cells(_lab.Table("runs")[0], "formula configuration seed"));

        string[] ids = [.. page.Descendants().Attributes("id").Select(id => $"url(#{id.Value})")];
        Assert.Equal(ids, page.Descendants().Attributes("clip-path").Select(clip => clip.Value).Distinct());

        static bool IsWholeName(XText text) => text.Value.Contains(Name);
    }

    [Fact]
    public void Quantiles_of_cube_costs_are_right_to_within_six_percent()
    {
        var costs = new CostHistogram();
        Parallel.For(1, 100_001, cost => costs.Add(cost));

        Assert.Equal(100_000, costs.Total);
        Assert.All([0.1, 0.5, 0.99, 1], share => Assert.InRange(costs.Quantile(share) / (share * 100_000), 0.94, 1.06));
    }

    [Theory]
    [InlineData(0.042, "0.0420", "0.042")]
    [InlineData(12, "12.0", "12")]
    [InlineData(999.7, "1.00k", "1k")]
    [InlineData(314_159_265, "314M", "314M")]
    [InlineData(double.NaN, "–", "–")]
    public void A_figure_has_three_digits(double value, string three, string round) =>
        Assert.Equal((three, round), (Digits.Three(value), Digits.Round(value)));

    private static RunRecord Solved(PlannedRun run, double seconds) =>
        RunRecord.Of(run, run.Formula.Name == "sat.cnf" ? RowStatus.Sat : RowStatus.Unsat, "m") with
        {
            Seconds = seconds,
        };

    private static string[] Cells(Dictionary<string, string> row, string columns) =>
        Array.ConvertAll(columns.Split(' '), column => row[column]);

    private XElement Figure(string name) => XElement.Load(_lab.Folder[$"plan-results/figures/{name}.svg"]);

    private void Write(string fields, Func<PlannedRun, RunRecord?> recordOf)
    {
        Plan plan = _lab.Read(fields);
        string folder = Directory.CreateDirectory(_lab.Folder["plan-results"]).FullName;
        new OutputFolder(folder).Write(new Findings(plan, PlannedRun.AllOf(plan, ""), recordOf));
    }
}
