using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace SatCluster.Cluster.Tests.Layout;

/// <summary>
/// Which folder uses which of its siblings, by the files in which symbols are named and declared. A folder counts with
/// all below it, as <c>A/B/</c>, and the files directly in a folder are one more sibling, <c>A/*.cs</c>.
/// </summary>
internal sealed class FolderGraph
{
    private const int MostUsesShown = 6;

    private readonly ILookup<(string From, string To), string> _uses;
    private readonly ILookup<string, string> _successors;

    public FolderGraph(Compilation compilation)
    {
        _uses = compilation.SyntaxTrees.AsParallel()
            .SelectMany(source => UsesIn(compilation.GetSemanticModel(source)))
            .Distinct()
            .ToLookup(
                use => Siblings(use.User, use.Declarer),
                use => $"{Path.GetFileName(use.User)} uses {use.Type}");
        _successors = _uses.Select(edge => edge.Key).Order().ToLookup(edge => edge.From, edge => edge.To);
    }

    /// <summary>For each use between siblings that lies on any cycle, a shortest one through it, once.</summary>
    public IEnumerable<string[]> Cycles() => _successors
        .SelectMany(from => from.Select(to => ShortestPath(to, from.Key)))
        .OfType<string[]>()
        .Select(StartAtLeast)
        .DistinctBy(cycle => string.Join('\n', cycle))
        .OrderBy(cycle => cycle.Length);

    /// <summary>A line for each step of a cycle, with the types that make it.</summary>
    public string Describe(string[] cycle) => string.Join('\n', cycle.Select((from, index) =>
    {
        string to = cycle[(index + 1) % cycle.Length];
        string[] uses = [.. _uses[(from, to)].Order(StringComparer.Ordinal)];
        string rest = uses.Length > MostUsesShown ? $", and {uses.Length - MostUsesShown} more" : "";
        return $"{from} -> {to}: {string.Join(", ", uses.Take(MostUsesShown))}{rest}";
    }));

    private static IEnumerable<(string User, string Declarer, string Type)> UsesIn(SemanticModel model)
    {
        string user = model.SyntaxTree.FilePath;
        return
            from node in model.SyntaxTree.GetRoot().DescendantNodes(parent => parent is not UsingDirectiveSyntax)
            from symbol in SymbolsAt(node, model)
            where symbol is INamedTypeSymbol or IMethodSymbol or IPropertySymbol or IFieldSymbol or IEventSymbol
            let type = symbol as INamedTypeSymbol ?? symbol.ContainingType
            where type is { IsTupleType: false, IsAnonymousType: false }
            from place in symbol.Locations
            where place.SourceTree is { } tree && Path.GetDirectoryName(tree.FilePath) != Path.GetDirectoryName(user)
            select (user, place.SourceTree!.FilePath, type.Name);
    }

    private static ImmutableArray<ISymbol> SymbolsAt(SyntaxNode node, SemanticModel model)
    {
        // The parts of a partial type use each other.
        if (node is TypeDeclarationSyntax)
            return [model.GetDeclaredSymbol(node)!];
        if (node is not (SimpleNameSyntax or ImplicitObjectCreationExpressionSyntax))
            return [];

        // Source generators have not run, so a call that involves their output has candidates only.
        SymbolInfo info = model.GetSymbolInfo(node);
        return info.Symbol is { } symbol ? [symbol] : info.CandidateSymbols;
    }

    /// <summary>Where the paths of two files in different folders part.</summary>
    private static (string From, string To) Siblings(string user, string declarer)
    {
        int parentLength = user.LastIndexOf('/', user.AsSpan().CommonPrefixLength(declarer) - 1) + 1;
        return (Child(user), Child(declarer));

        string Child(string path) => path.IndexOf('/', parentLength) is >= 0 and int end
            ? path[..(end + 1)]
            : $"{path[..parentLength]}*.cs";
    }

    private static string[] StartAtLeast(string[] cycle)
    {
        int least = Array.IndexOf(cycle, cycle.Min(StringComparer.Ordinal));
        return [.. cycle[least..], .. cycle[..least]];
    }

    private string[]? ShortestPath(string start, string end)
    {
        HashSet<string> seen = [start];
        var paths = new Queue<string[]>([[start]]);
        while (paths.TryDequeue(out string[]? path))
        {
            if (path[^1] == end)
                return path;
            foreach (string next in _successors[path[^1]].Where(seen.Add))
                paths.Enqueue([.. path, next]);
        }

        return null;
    }
}
