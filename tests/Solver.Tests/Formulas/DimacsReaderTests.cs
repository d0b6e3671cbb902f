using System.Formats.Tar;
using System.Globalization;
using System.Text;
using SatCluster.Solver.Formulas;
using static SatCluster.Solver.Tests.Formulas.FormulaText;

namespace SatCluster.Solver.Tests.Formulas;

public sealed class DimacsReaderTests
{
    private const string Clean = "p cnf 3 2\n1 -2 0\n2 3 0\n";
    private const string CleanClauses = "(1 -2)(2 3)";
    private static readonly ReadOptions Strict = new() { Strict = true };

    [Theory]
    [InlineData(Clean)]
    [InlineData("p cnf 3 2\r\n1 -2 0\r\n2 3 0\r\n")]
    [InlineData("c old Mac\rp cnf 3 2\r1 -2 0\r2 3 0\r")]
    [InlineData("\n\n p\tcnf  3\t2 \n\n\t1\t-2\t0\n\n2 3 0")]
    [InlineData("p\u00A0cnf\u00A03\u202F2\n1\u00A0-2\u20090\n2 3 0\n")]
    [InlineData("\uFEFFP CNF 3 2\nC shout\n+1 \u22122 0 +2 003 0\n\u001A")]
    [InlineData("c p cnf 9 9\np cnf 3 2 c note\n1 c inside\n-2\n0c end\ncp cnf 1 1\n2 3 0\nc")]
    [InlineData("c \0\u001A\u001B%\np cnf 3 2\n1 -2 0 2 3 0\u001A\r\n")]
    [InlineData(Clean + "%\n0\n\n")]
    public void Untidy_text_reads_as_a_clean_file(string text)
    {
        byte[] bytes = Encoding.UTF8.GetBytes(text);
        foreach (Formula formula in new[] { Read(bytes, Strict), Formula.Read(new TrickleStream(bytes), Strict) })
        {
            Assert.Equal(CleanClauses, Show(formula));
            Assert.Empty(formula.Warnings);
        }
    }

    [Theory]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    [InlineData("utf-32BE", true)]
    [InlineData("latin1", false)]
    public void Other_encodings_are_recognised(string name, bool hasMark)
    {
        var encoding = Encoding.GetEncoding(name);
        byte[] bytes =
            [.. hasMark ? encoding.Preamble : [], .. encoding.GetBytes("c Stützle\n" + Clean.Replace(' ', '\u00A0'))];
        Assert.Equal(CleanClauses, Show(Formula.Read(new TrickleStream(bytes, 3))));
    }

    [Theory]
    [InlineData("p cnf 0 0", "", 0)]
    [InlineData("p cnf 9 2\n1 1 0\n2 -2 0", "(1 1)(2 -2)", 9)]
    [InlineData("p cnf 1 2\n1 0\n0\n", "(1)()", 1)]
    [InlineData("p cnf 1 2\n0 1 0\n", "()(1)", 1)]
    public void Odd_but_valid_clauses_are_kept_as_written(string text, string clauses, int variables)
    {
        Formula formula = Read(text, Strict);
        Assert.Equal((clauses, variables, 0), (Show(formula), formula.VariableCount, formula.Warnings.Count));
    }

    [Theory]
    [InlineData("p cnf 2 1\n1 0\n2 0\n", "(1)(2)", "line 3: the header declares 1 clauses, but the file has 2")]
    [InlineData("p cnf 2 1\n1 0\n0\n2 0\n", "(1)()(2)", "but the file has 3")]
    [InlineData("p cnf 1 2\n1 0\n-7 8 0\n", "(1)(-7 8)", "line 3: variable 7 is beyond the 1")]
    [InlineData("c\n1 2 0\n", "(1 2)", "line 2: the header 'p cnf VARIABLES CLAUSES' is missing")]
    [InlineData("p cnf 2 1\n1 2\n", "(1 2)", "line 2: the last clause does not end with 0")]
    [InlineData("p cnf 2 1\n1 2\n%\n0\n", "(1 2)", "does not end with 0")]
    public void Flaws_that_lose_nothing_warn_and_fail_only_when_strict(string text, string clauses, string message)
    {
        Formula formula = Read(text);
        Assert.Equal(clauses, Show(formula));
        Assert.Contains(message, Assert.Single(formula.Warnings));
        Assert.Contains(message, ErrorOf(text, Strict));
    }

    [Fact]
    public void A_lone_zero_beyond_the_declared_clauses_is_ignored_with_a_warning()
    {
        Formula formula = Read(Clean + "0\n");
        Assert.Equal(CleanClauses, Show(formula));
        Assert.Contains("lone 0", Assert.Single(formula.Warnings));
    }

    [Fact]
    public void A_lone_zero_without_a_header_is_the_empty_clause_with_a_warning()
    {
        Formula formula = Read("1 0\n0\n");
        Assert.Equal("(1)()", Show(formula));
        Assert.Contains(formula.Warnings, warning => warning.Contains("empty clause"));
    }

    [Fact]
    public void Missing_clauses_are_an_error_unless_relaxed()
    {
        const string cut = "p cnf 3 5\n1 -2 0\n2 3 0\n";
        Assert.Matches("declares 5 clauses, but the file has 2.*--relaxed", ErrorOf(cut));
        Formula formula = Read(cut, new ReadOptions { Relaxed = true });
        Assert.Equal((CleanClauses, 1), (Show(formula), formula.Warnings.Count));
    }

    [Theory]
    [InlineData("", "line 1: the file is empty")]
    [InlineData("c nothing\n", "no header and no clauses")]
    [InlineData("p cnf 1\n1 0", "expected the number of clauses, found the end of the line")]
    [InlineData("p cnf -1 1", "expected the number of variables, found '-1'")]
    [InlineData("p cnf 1 1 1\n1 0", "expected the end of the line, found '1'")]
    [InlineData("p cnf 1 18446744073709551617", "'18446744073709551617' is too large")]
    [InlineData("p cnf 1 1\r\n\r1 oops 0", "line 3: expected a literal, found 'oops'")]
    [InlineData("p cnf 2 1\n1 4294967298 0        \n", "line 2: the number '4294967298' is too large")]
    [InlineData("p cnf 2 1\n1 1-2 0              \n", "found '1-2'")]
    [InlineData("p cnf 2 1\n1 - 2 0              \n", "found '-'")]
    [InlineData("p cnf 2 1\n1 -0 2 0             \n", "found '-0'")]
    [InlineData("p cnf 2 1\n1 2.0 0              \n", "found '2.0'")]
    [InlineData("p cnf 2 1\n1 \u001B[2J\u202E 0\n", @"found '\u001B[2J\u202E'")]
    [InlineData(Clean + "%\n0\n1 0\n", "line 6: '%' ends the formula, but '1' follows it")]
    [InlineData(Clean + "\u001A1 0\n", "Ctrl-Z")]
    [InlineData(Clean + Clean, "line 4: a second header")]
    [InlineData("1 0\n" + Clean, "line 2: the header comes after clauses")]
    [InlineData("p wcnf 2 1 9\n9 1 2 0\n", "WCNF")]
    [InlineData("3 1 0\nh 1 2 0\n", "WCNF")]
    [InlineData("p cnf 2 1\na 1 0\ne 2 0\n1 2 0\n", "QDIMACS")]
    [InlineData("p cnf 2 1\nx1 -2 0\n", "XOR")]
    [InlineData("p edge 2 1\ne 1 2\n", "graph")]
    [InlineData("\n<!DOCTYPE html><html>404", "HTML")]
    [InlineData("version https://git-lfs.github.com/spec/v1\noid sha256:0\n", "Git LFS")]
    [InlineData("PK\u0003\u0004", "zip")]
    public void Errors_name_the_file_the_line_and_the_cause(string text, string cause)
    {
        string message = ErrorOf(text);
        Assert.StartsWith("f.cnf: line ", message);
        Assert.Contains(cause, message);
        Assert.DoesNotContain(message, char.IsControl);
    }

    [Fact]
    public void A_tar_archive_is_named_even_if_it_starts_like_a_comment()
    {
        var archive = new MemoryStream();
        using (var writer = new TarWriter(archive))
            writer.WriteEntry(new UstarTarEntry(TarEntryType.RegularFile, "chain.cnf"));
        Assert.Contains("tar archive", ErrorOf(archive.ToArray()));
    }

    [Fact]
    public void Limits_refuse_one_past_their_value()
    {
        Assert.Contains("limit is 268435456", ErrorOf("p cnf 268435457 0"));
        Assert.Contains("limit is 2", ErrorOf(Clean, new ReadOptions { MaxVariables = 2 }));
        Assert.Contains("limit of 2", ErrorOf("1 2 -3 0            ", new ReadOptions { MaxVariables = 2 }));
        Assert.Contains("limit of 22 bytes", ErrorOf(Clean, new ReadOptions { MaxBytes = Clean.Length - 1 }));
        Assert.Equal(CleanClauses, Show(Read(Clean, new ReadOptions { MaxVariables = 3, MaxBytes = Clean.Length })));
    }

    [Fact]
    public void Memory_follows_the_clauses_and_not_the_numbers()
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        Formula formula = Read("p cnf 268435456 2000000000\n268435456 -7 0\n", new ReadOptions { Relaxed = true });
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1 << 20);
        Assert.Equal(
            ("(268435456 -7)", 1 << 28, 2), (Show(formula), formula.VariableCount, formula.Clauses.VariableCount));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(37)]
    [InlineData(1 << 20)]
    public void Numbers_of_every_length_and_line_counts_survive_buffer_boundaries(int step)
    {
        var random = new Random(step);
        string[] gaps = [" ", " ", " ", "  ", "\t", "\n", "\r\n", " \r ", " c 1 0\n", "\u00A0"];
        var expected = new FormulaBuilder();
        var text = new StringBuilder("p cnf 268435456 9000\n");
        for (int clause = 0; clause < 9000; clause++)
        {
            int[] literals = [.. Enumerable.Range(0, random.Next(6))
                .Select(_ => (random.Next(1 << random.Next(29)) + 1) * ((2 * random.Next(2)) - 1))];
            expected.AddClause(literals);
            foreach (int literal in literals.Append(0))
                text.Append(CultureInfo.InvariantCulture, $"{literal}{gaps[random.Next(gaps.Length)]}");
        }

        Assert.Equal(Show(expected.Build()), Show(ReadInSteps(text.ToString())));
        int lines = text.ToString().ReplaceLineEndings("\n").Count('\n') + 1;
        Assert.Equal(lines, Assert.Throws<FormulaException>(() => ReadInSteps(text + "?")).Line);

        Formula ReadInSteps(string content) => Formula.Read(new TrickleStream(Encoding.UTF8.GetBytes(content), step));
    }

    [Fact]
    public void Files_that_cannot_be_opened_say_why()
    {
        string missing = Path.Combine(Path.GetTempPath(), Guid.NewGuid() + "\n.cnf");
        Assert.EndsWith(
            @"\u000A.cnf: no such file", Assert.Throws<FormulaException>(() => Formula.Read(missing)).Message);
        Assert.Contains("folder", Assert.Throws<FormulaException>(() => Formula.Read(Path.GetTempPath())).Message);
        Assert.Contains("empty", Assert.Throws<FormulaException>(() => Formula.Read("")).Message);
    }

    [Fact]
    public void Reading_can_be_cancelled() =>
        Assert.Throws<OperationCanceledException>(
            () => Formula.Read(new MemoryStream([]), null, new CancellationToken(true)));
}
