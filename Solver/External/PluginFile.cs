using System.Text.Json;
using System.Text.Json.Serialization;
using SatCluster.Solver.Engines.Branching;
using SatCluster.Solver.Splitting.Heuristics;

namespace SatCluster.Solver.External;

/// <summary>A machine's list of external solvers and heuristic assemblies; docs/research.md has the format.</summary>
internal sealed partial record PluginFile(
    Dictionary<string, ExternalSolver> Solvers, Dictionary<string, Func<ISplitHeuristic>> Heuristics)
{
    private const int Version = 1;

    /// <exception cref="PluginException">The file, or an assembly that it names, cannot be used.</exception>
    public static PluginFile Read(string path)
    {
        Content content = Parse(path);
        if (content.Version != Version)
            throw new PluginException($"{path} has version {content.Version}; this release reads {Version}");
        if (content.Heuristics?.Keys.FirstOrDefault(SplitHeuristics.BuiltIn.Contains) is { } taken)
            throw new PluginException($"{path}: '{taken}' is the name of a built-in heuristic");

        // A bare name is left for PATH.
        string folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
        string Located(string program) =>
            Path.GetFileName(program) == program ? program : Path.Combine(folder, program);
        T Present<T>(string name, T? entry) => entry ?? throw new PluginException($"{path}: '{name}' is null");
        return new PluginFile(
            (content.Solvers ?? []).ToDictionary(
                entry => entry.Key,
                entry => new ExternalSolver(
                    entry.Key, Located(Present(entry.Key, entry.Value).Path), entry.Value.Arguments ?? [])),
            (content.Heuristics ?? []).ToDictionary(
                entry => entry.Key,
                entry => HeuristicAssembly.Load(
                    Path.Combine(folder, Present(entry.Key, entry.Value).Assembly), entry.Value.Type)));
    }

    private static Content Parse(string path)
    {
        try
        {
            return JsonSerializer.Deserialize(File.ReadAllText(path), Json.Default.Content)
                ?? throw new PluginException($"{path} holds no object");
        }
        catch (JsonException mistake)
        {
            throw new PluginException(
                $"{path}:{mistake.LineNumber + 1}: {mistake.Path} is malformed, unknown or incomplete; expected " +
                "a version, solvers with a path and arguments, and heuristics with an assembly and a type",
                mistake);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new PluginException($"cannot read the plugins in {path}: {failure.Message}", failure);
        }
    }

    private sealed record Content(
        int Version,
        Dictionary<string, SolverEntry>? Solvers = null,
        Dictionary<string, HeuristicEntry>? Heuristics = null);

    private sealed record SolverEntry(string Path, string[]? Arguments = null);

    private sealed record HeuristicEntry(string Assembly, string? Type = null);

    [JsonSerializable(typeof(Content))]
    [JsonSourceGenerationOptions(
        PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
        ReadCommentHandling = JsonCommentHandling.Skip,
        AllowTrailingCommas = true,
        AllowDuplicateProperties = false,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow)]
    private sealed partial class Json : JsonSerializerContext;
}
