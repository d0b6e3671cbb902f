using System.Text;
using System.Xml.Linq;
using SatCluster.Solver.Proofs;
using SatCluster.Workbench.Experiments.Results;

namespace SatCluster.Workbench.Experiments.Reports;

/// <summary>Where an experiment keeps its files. Each appears whole or not at all.</summary>
internal sealed class OutputFolder(string root)
{
    public string Root => root;

    public string Journal => Path.Join(root, "journal.jsonl");

    public string Generated => Path.Join(root, "generated");

    public string Page => Path.Join(root, "report.html");

    public void Write(Findings findings)
    {
        WholeFile.Write(Path.Join(root, "runs.csv"), "runs", file => CsvTables.WriteRuns(file, findings));
        WholeFile.Write(Path.Join(root, "summary.csv"), "summary", file => CsvTables.WriteSummary(file, findings));
        WholeFile.Write(Path.Join(root, "cubes.csv"), "cube costs", file => CsvTables.WriteCubes(file, findings));
        var exhibits = new Exhibits();
        string page = new Report(findings, exhibits).ToHtml();
        WholeFile.Write(Page, "report", file => file.Write(Encoding.UTF8.GetBytes(page)));
        WritePlots(exhibits.Plots);
    }

    private void WritePlots(Dictionary<string, XElement> plots)
    {
        DirectoryInfo folder = Directory.CreateDirectory(Path.Join(root, "figures"));

        // A plot of an earlier plan must not pass for one of this.
        foreach (FileInfo old in folder.GetFiles("measured-*.svg").Concat(folder.GetFiles("simulated-*.svg")))
            old.Delete();
        foreach ((string id, XElement svg) in plots)
            WholeFile.Write(Path.Join(folder.FullName, $"{id}.svg"), "figure", svg.Save);
    }
}
