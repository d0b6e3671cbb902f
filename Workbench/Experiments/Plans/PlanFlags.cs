using System.CommandLine;
using SatCluster.Silo.CommandLine;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;

namespace SatCluster.Workbench.Experiments.Plans;

/// <summary>Parses a configuration's options with the code of <c>solve</c>, so every flag means the same.</summary>
internal static class PlanFlags
{
    private static readonly Dictionary<string, string> Refusals = new()
    {
        ["--workers"] = "give the field \"workers\" instead",
        ["--seed"] = "give the field \"seeds\" instead",
        ["--timeout"] = "give the field \"timeout\" instead",
        ["--proof"] = "--verify checks proofs without keeping them",
        ["--reuse"] = "a stored answer measures nothing",
        ["--cubes-only"] = "its answers cannot be compared with those on the whole formula",
    };

    /// <exception cref="UsageException">The words are not options that a run can take.</exception>
    public static (SolveOptions Solving, ReadOptions Reading) Parse(string[] words)
    {
        var command = new Command("options");
        var solving = new JobFlags(command);
        var reading = new ReadingFlags(command);
        Option proof = command.Valued("--proof", "FILE", "");
        ParseResult parsed = command.Parse(
            words, new ParserConfiguration { ResponseFileTokenReplacer = null, EnablePosixBundling = false });
        foreach (Option option in command.Options.Where(parsed.Has))
        {
            if (Refusals.TryGetValue(option.Name, out string? reason))
                throw new UsageException($"{option.Name} has no place in a plan: {reason}");
        }

        if (parsed.UnmatchedTokens is [var unknown, ..])
            throw new UsageException($"'{unknown}' is not an option that both solve and batch take");
        if (parsed.Errors is [var mistake, ..])
            throw new UsageException(mistake.Message.TrimEnd('.'));

        return (solving.From(parsed, proof), reading.From(parsed));
    }
}
