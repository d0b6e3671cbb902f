using System.Reflection;
using SatCluster.Solver.Splitting.Heuristics;

namespace SatCluster.Solver.External;

internal static class HeuristicAssembly
{
    /// <summary>
    /// Finds a public class that is a heuristic and takes no arguments. What it depends on lies beside it.
    /// </summary>
    /// <param name="path">The assembly.</param>
    /// <param name="typeName">With or without its namespace; null if the assembly has only one.</param>
    /// <exception cref="PluginException">There is not exactly one such class.</exception>
    public static Func<ISplitHeuristic> Load(string path, string? typeName)
    {
        Type[] all = Array.FindAll(TypesIn(path), type => type.IsAssignableTo(typeof(ISplitHeuristic))
            && type is { IsAbstract: false, ContainsGenericParameters: false }
            && type.GetConstructor(Type.EmptyTypes) is not null);
        if (all.Length == 0)
        {
            throw new PluginException(
                $"{path} has no public class that implements {nameof(ISplitHeuristic)} and takes no arguments");
        }

        Type[] named =
            Array.FindAll(all, type => typeName is null || typeName == type.Name || typeName == type.FullName);
        if (named is [var one])
            return () => (ISplitHeuristic)Activator.CreateInstance(one)!;
        throw new PluginException(
            $"{path} has the heuristics {string.Join(", ", all.Select(type => type.FullName))}; name one of them");
    }

    private static Type[] TypesIn(string path)
    {
        try
        {
            return File.Exists(path)
                ? Assembly.LoadFrom(Path.GetFullPath(path)).GetExportedTypes()
                : throw new PluginException($"cannot load the heuristic {path}: no such file");
        }
        catch (Exception failure) when (failure is IOException or BadImageFormatException or TypeLoadException)
        {
            throw new PluginException($"cannot load the heuristic {path}: {failure.Message.Trim()}", failure);
        }
    }
}
