using System.Globalization;
using System.Text.RegularExpressions;
using SatCluster.Solver.Formulas;

namespace SatCluster.Benchmark.Running;

/// <summary>One finished process. The seconds are wall time, start-up included.</summary>
internal sealed record ProgramRun(int ExitCode, bool Killed, double Seconds, string Output, string Errors)
{
    public double PeakMegabytes { get; init; }

    /// <summary>The answer on the `s` line.</summary>
    public Verdict Verdict =>
        Says("s SATISFIABLE") ? Verdict.Satisfiable : Says("s UNSATISFIABLE") ? Verdict.Unsatisfiable : Verdict.Unknown;

    public IEnumerable<int> Model =>
        Lines.Where(line => line.StartsWith("v ", StringComparison.Ordinal))
            .SelectMany(line => line[2..].Split(' ', StringSplitOptions.RemoveEmptyEntries))
            .Select(word => int.Parse(word, CultureInfo.InvariantCulture));

    /// <summary>The exit code and the last words, for a message about a failure.</summary>
    public string Ending =>
        $"{(Killed ? "killed" : $"exit {ExitCode}")}: " +
        (Errors.Length > 0 ? Errors.Split('\n')[0] : string.Join(" / ", Lines.TakeLast(3)));

    private string[] Lines => Output.Split(['\n', '\r'], StringSplitOptions.RemoveEmptyEntries);

    public bool Says(string line) => Lines.Contains(line);

    /// <summary>The number on a line `c NAME 12` or `c NAME: 12`, if there is one.</summary>
    public long? Count(string name) =>
        Regex.Match(Output, $@"^c {name}:?\s+(\d+)", RegexOptions.Multiline) is { Success: true } match
            ? long.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture)
            : null;
}
