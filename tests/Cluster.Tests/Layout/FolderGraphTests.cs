using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace SatCluster.Cluster.Tests.Layout;

/// <summary>The sources here have no namespaces, so only their paths can tell folders apart.</summary>
public sealed class FolderGraphTests
{
    [Theory]
    [InlineData("class B { A Field; }")]
    [InlineData("class B { int Get() => A.Constant; }")]
    [InlineData("class B { int Get() => (int)Kind.First; }")]
    [InlineData("class B { int Get() => 1.Twice(); }")]
    [InlineData("using static A; class B { int Get() => Constant; }")]
    [InlineData("using Other = A; class B { Other Field; }")]
    [InlineData("class B { } partial class A { }")]
    public void Every_kind_of_use_closes_a_cycle(string source)
    {
        FolderGraph graph = GraphOf(
            ("P/A/A.cs", "partial class A { public const int Constant = 1; B Field; }"),
            ("P/A/Kind.cs", "enum Kind { First } static class Numbers { public static int Twice(this int n) => n; }"),
            ("P/B/B.cs", source));

        Assert.Equal(["P/A/", "P/B/"], Assert.Single(graph.Cycles()));
    }

    [Fact]
    public void A_long_cycle_through_subtrees_is_reported_with_its_types()
    {
        FolderGraph graph = GraphOf(
            ("P/A/In/First.cs", "class First { }"),
            ("P/A/Out/Second.cs", "class Second { Third Field; }"),
            ("P/Ab/Third.cs", "class Third { Fourth Field; }"),
            ("P/C/Fourth.cs", "class Fourth { First Field; }"));

        Assert.Equal(
            [
                "P/A/ -> P/Ab/: Second.cs uses Third",
                "P/Ab/ -> P/C/: Third.cs uses Fourth",
                "P/C/ -> P/A/: Fourth.cs uses First",
            ],
            graph.Describe(Assert.Single(graph.Cycles())).Split('\n'));
    }

    [Fact]
    public void A_folders_own_files_are_a_sibling_of_its_subfolders()
    {
        FolderGraph graph = GraphOf(
            ("P/A/Top.cs", "class Top { Middle Field; }"),
            ("P/A/Inner/Middle.cs", "class Middle { Bottom Field; }"),
            ("P/A/Bottom.cs", "class Bottom { }"));

        Assert.Equal(["P/A/*.cs", "P/A/Inner/"], Assert.Single(graph.Cycles()));
    }

    [Fact]
    public void Layers_and_cycles_within_one_folder_pass() => Assert.Empty(GraphOf(
        ("P/Top.cs", "class Top { Left First; Right Second; }"),
        ("P/A/Left.cs", "class Left { Right Field; }"),
        ("P/A/Right.cs", "class Right { Left First; Bottom Second; }"),
        ("P/B/Bottom.cs", "class Bottom { int Top; int Get() => Top; }")).Cycles());

    private static FolderGraph GraphOf(params (string Path, string Text)[] files) => new(CSharpCompilation.Create(
        "P",
        files.Select(file => CSharpSyntaxTree.ParseText(file.Text, path: file.Path)),
        [MetadataReference.CreateFromFile(typeof(object).Assembly.Location)]));
}
