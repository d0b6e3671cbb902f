using System.Xml.Linq;
using SatCluster.Workbench.Experiments.Plans;
using SatCluster.Workbench.Experiments.Results;
using static SatCluster.Workbench.Experiments.Measuring.Digits;
using static SatCluster.Workbench.Experiments.Reports.Html;

namespace SatCluster.Workbench.Experiments.Reports;

/// <summary>An experiment as one HTML page that loads nothing and runs no script.</summary>
internal sealed class Report(Findings findings, Exhibits exhibits)
{
    private const int MostListed = 10;

    // It passes through an XML writer, so it must hold no angle bracket or ampersand.
    private const string Style = """
        body { max-width: 780px; margin: 2.5em auto; padding: 0 1em; color: #1a1a1a; background: white;
               font: 16px/1.45 Charter, Georgia, "Liberation Serif", "Times New Roman", serif; }
        h1 { font-size: 1.75em; line-height: 1.2; margin-bottom: .3em; }
        h2 { font-size: 1.25em; margin: 1.8em 0 .4em; break-after: avoid; }
        h1, p, li, td, figcaption { overflow-wrap: break-word; }
        figure { margin: 1.7em 0; break-inside: avoid; }
        figcaption { font-size: .92em; margin: .4em 0; }
        svg { max-width: 100%; height: auto; }
        code { font: .88em ui-monospace, Menlo, Consolas, "Liberation Mono", monospace; }
        table { width: 100%; border-collapse: collapse; border-block: 1.5px solid; font-size: .92em; }
        thead { border-bottom: 1px solid; }
        th, td { padding: .18em .6em; text-align: left; vertical-align: top; }
        th { font-weight: normal; vertical-align: bottom; }
        .number { text-align: right; font-variant-numeric: lining-nums tabular-nums; }
        td.number, .short { white-space: nowrap; }
        .wide { overflow-x: auto; }
        .plots { display: flex; flex-wrap: wrap; justify-content: center; }
        .alarm, .notice { margin: 1.2em 0; padding: .1em 1em; border: 1px solid #b58900; background: #fff9e5; }
        .alarm { border: 4px solid #b00020; background: #fdecee; }
        .alarm b { color: #b00020; font-size: 1.2em; }
        """;

    private Plan Plan => findings.Plan;

    public string ToHtml()
    {
        var head = new XElement(
            "head",
            new XElement("meta", new XAttribute("charset", "utf-8")),
            Meta("http-equiv", "Content-Security-Policy", "default-src 'none'; style-src 'unsafe-inline'"),
            Meta("name", "viewport", "width=device-width, initial-scale=1"),
            Tag("title", Plan.Title),
            new XElement("style", Style));
        XElement body = Tag(
            "body",
            Tag("h1", Plan.Title),
            Notices().ToArray(),
            Setup(),
            Array.ConvertAll(findings.Comparisons, each => new ComparisonSection(Plan, each, exhibits).Build()));
        XElement page = Tag("html", new XAttribute("lang", "en"), head, body);
        return $"<!DOCTYPE html>\n{page.ToString(SaveOptions.DisableFormatting)}\n";
    }

    private static XElement Meta(string key, string name, string content) =>
        new("meta", new XAttribute(key, name), new XAttribute("content", content));

    private static XElement Box(string kind, string headline, string text, string[] items) => Tag(
        "div",
        Class(kind),
        Tag("p", Tag("b", $"{headline} "), text),
        items.Length == 0 ? null : Tag("ul", items.Take(MostListed).Select(item => Tag("li", item))),
        items.Length > MostListed ? Tag("p", $"The other {items.Length - MostListed} are in runs.csv.") : null);

    private IEnumerable<XElement> Notices()
    {
        if (findings.Disagreements is [_, ..] wrong)
        {
            yield return Box(
                "alarm", "The runs disagree.", "A solver gave a wrong answer. These runs count as unsolved:", wrong);
        }

        if (findings.Errors.Select(run => $"{run.Run}: {run.Record.Error}").ToArray() is [_, ..] errors)
            yield return Box("notice", $"{Count(errors.Length, "run")} failed.", "Errors count as unsolved:", errors);

        if (findings.Missing > 0)
        {
            yield return Box(
                "notice",
                $"Unfinished: {findings.Runs.Length:N0} of {Count(findings.Planned, "run")} have ended.",
                "A section compares only the formulas and seeds that all its configurations have run.",
                []);
        }

        if (findings.CutShort.Select(run => $"{run.Run}").ToArray() is [_, ..] cut)
        {
            yield return Box(
                "notice",
                $"The wall timeout cut {Count(cut.Length, "simulated run")} short.",
                "Simulating more workers takes more wall time, so the ranking may be wrong. Raise the plan's " +
                    "timeout, and limit runs with --max-ticks. These count as unsolved:",
                cut);
        }

        if (findings.UnequalMachines is [_, ..] machines)
        {
            yield return Box(
                "notice",
                "The measured runs were not all made on the same machine.",
                "Their times compare the machines as well as the configurations:",
                machines);
        }

        if (findings.Runs.Count(run => run.Record.IsCrowded) is > 0 and var crowded)
        {
            yield return Box(
                "notice",
                $"{Count(crowded, "measured run")} had more workers than there were cores.",
                "Such times do not show how the search scales.",
                []);
        }
    }

    private XElement Setup() => Tag(
        "section",
        Tag(
            "p",
            $"{Count(findings.Planned, "run")}: {Count(Plan.Formulas.Length, "formula")}, " +
            $"{Count(Plan.Configurations.Length, "configuration")}, seeds {string.Join(", ", Plan.Seeds)}, and " +
            $"{Plan.Timeout.TotalSeconds} s for each run. Every model was checked.",
            findings.Runs.Select(run => run.Record.Version).OfType<string>().Distinct()
                .Select(version => Tag("span", $" Solved by satcluster {version}.")),
            findings.Runs.CountBy(run => run.Record.Machine)
                .Select(machine => Tag("span", $" {Count(machine.Value, "run")} on {machine.Key}."))),
        exhibits.Table(
            "The configurations.",
            words: 3,
            ["name", "options", "workers"],
            Plan.Configurations.Select(configuration => new object[]
            {
                configuration.Name,
                configuration.CommandLine == "" ? "the defaults" : Tag("code", configuration.CommandLine),
                configuration.Baseline is null ? string.Join(", ", configuration.Workers) : "external",
            })));
}
