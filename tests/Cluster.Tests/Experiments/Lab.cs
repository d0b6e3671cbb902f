using System.Xml.Linq;
using CsvHelper;
using SatCluster.Cluster.Tests.Client;
using SatCluster.Workbench.Experiments.Plans;

namespace SatCluster.Cluster.Tests.Experiments;

/// <summary>A scratch folder with a plan, two small formulas, and the outputs of its experiment.</summary>
internal sealed class Lab : IDisposable
{
    public Lab()
    {
        Folder.Write("sat.cnf", Samples.Sat);
        Folder.Write("unsat.cnf", Samples.Unsat);
    }

    public Scratch Folder { get; } = new();

    public string Journal => Folder["plan-results/journal.jsonl"];

    /// <summary>The report is well-formed XML too.</summary>
    public XElement Report => XElement.Load(Folder["plan-results/report.html"]);

    /// <summary>Writes a plan of version 1 with these fields, and any that it needs besides.</summary>
    public string Write(string fields)
    {
        (string Name, string Value)[] needed =
        [
            ("version", "1"), ("timeout", "600"), ("formulas", """["sat.cnf", "unsat.cnf"]"""),
            ("configurations", """[{"name": "usual"}]"""),
        ];
        IEnumerable<string> added = needed.Where(field => !fields.Contains($"\"{field.Name}\":"))
            .Select(field => $"\"{field.Name}\": {field.Value}, ");
        return Folder.Write("plan.json", $"{{{string.Concat(added)}{fields}}}");
    }

    public Plan Read(string fields) => ReadFile(Write(fields));

    public Plan ReadFile(string path) => PlanReader.Read(path, Folder["generated"], onCluster: false, default);

    public Outcome Run(string fields, params string[] flags)
    {
        Write(fields);
        return Tool.Run(Folder, ["experiment", "plan.json", .. flags]);
    }

    public List<Dictionary<string, string>> Table(string name)
    {
        using var csv = CsvReader.Create(File.OpenRead(Folder[$"plan-results/{name}.csv"]));
        List<Dictionary<string, string>> rows = [];
        while (csv.Read())
            rows.Add(csv.Headers.ToDictionary(column => column, column => csv.GetString(column)));
        return rows;
    }

    public void Dispose() => Folder.Dispose();
}
