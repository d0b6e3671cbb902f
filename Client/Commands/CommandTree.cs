using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using System.CommandLine.Parsing;
using SatCluster.Client.Commands.Jobs;
using SatCluster.Client.Terminal;
using SatCluster.Silo.CommandLine;
using SatCluster.Silo.Rows;
using SatCluster.Silo.Serving;

namespace SatCluster.Client.Commands;

/// <summary>Parses the command line and runs the command that it names.</summary>
internal static class CommandTree
{
    public static int Run(string[] arguments)
    {
        if (arguments is ["--version"])
        {
            StandardOutput.WriteLine(Product.Version);
            return ExitCodes.Success;
        }

        var root = new Command("satcluster", "Solves SAT formulas on all cores, and checks its answers.");
        root.Options.Add(new HelpOption());
        root.Switch("--version", "Show the version");
        root.Subcommands.Add(new SolveCommand());
        root.Subcommands.Add(new BatchCommand());
        root.Subcommands.Add(new ServeCommand());
        root.Subcommands.Add(new JobsCommand());
        root.Subcommands.Add(new UsersCommand());
        root.Subcommands.Add(new CertsCommand());
        root.Subcommands.Add(new CheckCommand());
        root.Subcommands.Add(new ClassifyCommand());
        root.Subcommands.Add(new SimplifyCommand());
        root.Subcommands.Add(new ExtendCommand());
        root.Subcommands.Add(new EnumerateCommand());
        root.Subcommands.Add(new HypergraphCommand());
        root.Subcommands.Add(new CubeCommand());
        root.Subcommands.Add(new GenerateCommand());
        root.Subcommands.Add(new ExperimentCommand());

        // A file may be named @list, so there are no response files.
        ParseResult parsed = root.Parse(
            arguments, new ParserConfiguration { ResponseFileTokenReplacer = null, EnablePosixBundling = false });
        if (parsed.Action is not HelpAction && MistakeIn(parsed, arguments) is { } mistake)
        {
            string command = parsed.CommandResult.Command == root ? "" : " " + parsed.CommandResult.Command.Name;
            throw new UsageException($"{mistake.TrimEnd('.')} (see 'satcluster{command} --help')");
        }

        // The library's own invocation would load the console and install signal handlers beside ours.
        return ((SynchronousCommandLineAction)parsed.Action!).Invoke(parsed);
    }

    private static string? MistakeIn(ParseResult parsed, string[] arguments)
    {
        // The parser takes a misspelt option for a file name.
        int separator = Array.IndexOf(arguments, "--");
        foreach (SymbolResult result in parsed.CommandResult.Children)
        {
            foreach (Token token in result is ArgumentResult ? result.Tokens : [])
            {
                if (token.Value is ['-', _, ..] && (separator < 0 || Array.IndexOf(arguments, token.Value) < separator))
                    return $"Unknown option '{token.Value}'";
            }
        }

        if (parsed.UnmatchedTokens.Count > 0)
            return $"Unknown command, option or argument '{parsed.UnmatchedTokens[0]}'";

        return parsed.Errors.Count > 0 ? parsed.Errors[0].Message : null;
    }
}
