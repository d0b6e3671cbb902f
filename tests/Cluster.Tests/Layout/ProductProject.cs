using System.Xml.Linq;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace SatCluster.Cluster.Tests.Layout;

/// <summary>A project in a top folder of the repository, as its project file and its sources have it.</summary>
internal sealed class ProductProject(string name)
{
    private static readonly string Root = FindRoot();

    private static readonly string[] SdkUsings =
    [
        "System", "System.Collections.Generic", "System.IO", "System.Linq", "System.Net.Http", "System.Threading",
        "System.Threading.Tasks",
    ];

    private static readonly string[] OrleansUsings = ["Orleans", "Orleans.Hosting", "Orleans.Runtime"];

    /// <summary>All that this process can load: the frameworks, the packages and the built projects.</summary>
    private static readonly (string Name, MetadataReference Reference)[] Assemblies =
    [
        .. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator)
            .Select(path => (Path.GetFileNameWithoutExtension(path), MetadataReference.CreateFromFile(path))),
    ];

    private readonly XDocument _file = XDocument.Load(Path.Join(Root, name, $"{name}.csproj"));

    public static IEnumerable<string> Names => Directory.EnumerateDirectories(Root)
        .Where(folder => Directory.EnumerateFiles(folder, "*.csproj").Any())
        .Select(folder => Path.GetFileName(folder))
        .Order(StringComparer.Ordinal);

    public IEnumerable<string> References =>
        Items("ProjectReference").Select(path => Path.GetFileNameWithoutExtension(path));

    /// <summary>What it needs at run time, which an analyzer is not.</summary>
    public IEnumerable<string> Packages => Items("PackageReference").Concat(Items("FrameworkReference"))
        .Where(package => !package.EndsWith("Analyzers", StringComparison.Ordinal));

    private string AssemblyName => _file.Descendants("AssemblyName").SingleOrDefault()?.Value ?? $"SatCluster.{name}";

    /// <summary>Its sources, with paths from the repository's root, against the built projects below it.</summary>
    public CSharpCompilation Compile()
    {
        ProductProject[] below = [.. Below()];
        HashSet<string> visible = [.. below.Select(project => project.AssemblyName)];
        bool usesOrleans = below.Append(this).SelectMany(project => project.Packages)
            .Any(package => package.StartsWith("Microsoft.Orleans", StringComparison.Ordinal));
        string[] usings = [.. SdkUsings, .. usesOrleans ? OrleansUsings : [], .. Items("Using")];

        var options = new CSharpParseOptions(documentationMode: DocumentationMode.None, preprocessorSymbols: ["DEBUG"]);
        IEnumerable<SyntaxTree> sources = Directory
            .EnumerateFiles(Path.Join(Root, name), "*.cs", SearchOption.AllDirectories)
            .Select(path => CSharpSyntaxTree.ParseText(
                File.ReadAllText(path), options, Path.GetRelativePath(Root, path).Replace('\\', '/')))
            .Append(CSharpSyntaxTree.ParseText(string.Concat(usings.Select(used => $"global using {used};")), options));
        IEnumerable<MetadataReference> references = Assemblies
            .Where(assembly => visible.Contains(assembly.Name)
                || !assembly.Name.StartsWith("SatCluster", StringComparison.OrdinalIgnoreCase))
            .Select(assembly => assembly.Reference);
        return CSharpCompilation.Create(
            AssemblyName, sources, references, new(OutputKind.DynamicallyLinkedLibrary, allowUnsafe: true));
    }

    private static string FindRoot()
    {
        string? folder = AppContext.BaseDirectory;
        while (folder is not null && !File.Exists(Path.Join(folder, "Cluster.sln")))
            folder = Path.GetDirectoryName(folder);
        return folder ?? throw new DirectoryNotFoundException("The tests were not built inside the repository.");
    }

    private IEnumerable<ProductProject> Below() => References
        .Select(reference => new ProductProject(reference))
        .SelectMany(project => project.Below().Append(project));

    private IEnumerable<string> Items(string kind) =>
        _file.Descendants(kind).Select(item => item.Attribute("Include")!.Value);
}
