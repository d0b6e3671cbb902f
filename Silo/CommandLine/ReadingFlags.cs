using System.CommandLine;
using SatCluster.Solver.Formulas;

namespace SatCluster.Silo.CommandLine;

/// <summary>The reader's options, which every command takes.</summary>
internal sealed class ReadingFlags(Command command)
{
    private readonly Option _relaxed = command.Switch("--relaxed", "Accept fewer clauses than the header declares");
    private readonly Option _strict = command.Switch("--strict", "Make the reader's warnings errors");
    private readonly Option<string> _maxVariables =
        command.Valued("--max-variables", "N", "Refuse a variable above N [default: 268435456]");
    private readonly Option<string> _maxBytes =
        command.Valued("--max-bytes", "N", "Refuse more than N bytes, decompressed [default: 17179869184]");

    public ReadOptions From(ParseResult parsed)
    {
        if (parsed.Has(_relaxed) && parsed.Has(_strict))
            throw new UsageException("--relaxed and --strict exclude each other");

        ReadOptions defaults = ReadOptions.Default;
        long? maxVariables = parsed.Integer(_maxVariables, 0, ReadOptions.VariableCeiling);
        return new ReadOptions
        {
            Relaxed = parsed.Has(_relaxed),
            Strict = parsed.Has(_strict),
            MaxVariables = (int)(maxVariables ?? defaults.MaxVariables),
            MaxBytes = parsed.Integer(_maxBytes, 0, long.MaxValue) ?? defaults.MaxBytes,
        };
    }
}
