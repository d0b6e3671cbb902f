using System.Globalization;
using System.Text;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Input;

namespace SatCluster.Solver.Enumeration;

/// <summary>Reads a formula along with the comments in which counting tools say what is to be counted.</summary>
internal sealed class CountingLines
{
    private const string Show = "c p show", Independent = "c ind", Multiply = "c MUST MULTIPLY BY";
    private const string Weight = "c p weight", Maximize = "c max", Exists = "c p exist", ForAll = "c p forall";

    private static readonly string[] Keys = [Show, Independent, Multiply, Weight, Maximize, Exists, ForAll];

    // They change no count, but other tools read them.
    private static readonly string[] Hints = ["c p optshow", "c t mc", "c t pmc", "c t wmc", "c t pwmc"];

    private readonly List<Directive> _lines = [];
    private string _name = "";

    public bool IsEmpty => _lines.Count == 0;

    /// <summary>The lines that say this much, for a formula that is written anew.</summary>
    public static string Of(IReadOnlyList<int>? projection, string? multiplier) =>
        (projection is null ? "" : $"{Show} {string.Join(' ', projection.Append(0))}\n")
        + (multiplier is null ? "" : $"{Multiply} {multiplier}\n");

    /// <exception cref="FormulaException">The stream holds no formula.</exception>
    public Formula Read(Stream stream, string name, ReadOptions options, CancellationToken cancellation)
    {
        _name = name;
        return TextInput.Parse(stream, name, options.MaxBytes, Parse, cancellation);

        Formula Parse(Scanner scanner)
        {
            scanner.OnComment = () => ReadComment(scanner);
            return Formula.Read(scanner, options, cancellation);
        }
    }

    /// <summary>Writes the lines again, for a formula with the same models.</summary>
    public void WriteTo(Stream output)
    {
        using var text = new StreamWriter(output, bufferSize: 1 << 16, leaveOpen: true) { NewLine = "\n" };
        foreach (Directive line in _lines)
            text.WriteLine(string.Join(' ', line.Words.Prepend(line.Key)));
    }

    /// <summary>The variables that tell models apart, or null for all; and the count's factor, or null for 1.</summary>
    /// <param name="isCount">Whether the models are counted, rather than listed.</param>
    /// <param name="chosen">Whether the user has chosen the variables, which sets the lines aside.</param>
    /// <param name="warn">Hears of lines that have no effect.</param>
    /// <exception cref="FormulaException">A line is malformed, or asks for a count that we cannot give.</exception>
    public (int[]? Projection, string? Multiplier) Interpret(bool isCount, bool chosen, Action<string> warn)
    {
        bool applies = isCount && !chosen;
        foreach (Directive line in _lines.Where(AsksTooMuch).DistinctBy(line => line.Key))
        {
            string what = line.Key == Weight ? "a weighted count" : "a count under quantifiers or a maximum";
            if (applies)
                throw Error(line, $"asks for {what}, which is not supported; with --project each model counts once");
            warn(Describe(line, "is ignored: every model counts once"));
        }

        string? multiplier = null;
        foreach ((int index, Directive line) in _lines.Where(line => line.Key == Multiply).Index())
        {
            string? factor = line.Words is [_] or [_, "0"] ? Multiplier.Normalize(line.Words[0]) : null;
            if (applies && (factor is null || index > 0))
                throw Error(line, index > 0 ? "is given twice" : "takes a whole number or 2**N, and no weight");
            if (factor == "1")
                continue;

            if (applies)
                multiplier = factor;
            else
                warn(Describe(line, $"is ignored {(isCount ? "under --project" : "in a listing")}"));
        }

        return (chosen ? null : Projection(warn), multiplier);
    }

    private static bool AsksTooMuch(Directive line) => line.Key is Maximize or Exists or ForAll
        || (line.Key == Weight && (line.Words is not [_, var weight, ..] || Cells.ValueOf(weight) != 1));

    private int[]? Projection(Action<string> warn)
    {
        int[]? shown = VariablesOf(Show), independent = VariablesOf(Independent);
        if (shown is not null && independent is not null && !shown.ToHashSet().SetEquals(independent))
            warn(Describe(_lines.Find(line => line.Key == Independent)!, $"is ignored, since there is also '{Show}'"));
        return shown ?? independent;
    }

    private int[]? VariablesOf(string key) => _lines.FindAll(line => line.Key == key) is { Count: > 0 } lines
        ?
        [
            .. from line in lines
               from word in line.Words.TakeWhile(word => !Scanner.IsComment(word[0]))
               let variable = int.TryParse(word, CultureInfo.InvariantCulture, out int number) && number >= 0
                   ? number
                   : throw Error(line, $"takes variables, not '{word}'")
               where variable != 0
               select variable,
        ]
        : null;

    private void ReadComment(Scanner scanner)
    {
        if (!scanner.TrySkip("c"u8) || (scanner.SkipBlanks() | 0x20) is not ('p' or 'i' or 'm' or 't'))
            return;

        string[] words = ["c", .. scanner.ReadText().Replace('\u001A', ' ')
            .Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)];
        for (int length = 2; length <= Math.Min(4, words.Length); length++)
        {
            string start = string.Join(' ', words, 0, length);
            if (Keys.Concat(Hints).FirstOrDefault(key => Ascii.EqualsIgnoreCase(key, start)) is not { } key)
                continue;

            // Prose may start with "ind" or "max" too.
            string[] rest = words[length..];
            bool isProse = key == Maximize ? rest is not [_, .., "0"] || !rest.All(Cells.IsNumber)
                : key == Independent && rest is not [[(>= '0' and <= '9') or '+' or '-', ..], ..];
            if (!isProse)
                _lines.Add(new Directive(scanner.Line, key, rest));
        }
    }

    private FormulaException Error(Directive line, string fault) => new(_name, line.Number, $"'{line.Key}' {fault}");

    private string Describe(Directive line, string fault) => Error(line, fault).Message;

    private sealed record Directive(long Number, string Key, string[] Words);
}
