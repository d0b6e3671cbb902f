using System.CommandLine;
using System.Security.Cryptography;
using System.Text;
using SatCluster.Silo.Api;
using SatCluster.Silo.CommandLine;
using SatCluster.Silo.Rows;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Jobs.Options;
using SatCluster.Solver.Parallelism.Protocol;

namespace SatCluster.Cluster.Tests.SolvingOptions;

public sealed class RowOptionsTests
{
    private static readonly byte[] Content = SHA256.HashData("p cnf 3 2\n1 2 0\n-1 3 0\n"u8);
    private static readonly SolveOptions One = new() { Workers = 1 };

    /// <summary>Flags, with the id and options that <c>solve --json</c> of 0.1.0 printed for that content.</summary>
    public static IEnumerable<object[]> Released =>
        File.ReadLines(Path.Combine(AppContext.BaseDirectory, "SolvingOptions", "rows-0.1.0.tsv"))
            .Select(line => (object[])[.. line.Split('\t')]);

    [Theory]
    [MemberData(nameof(Released))]
    public void A_row_keeps_the_id_and_options_that_the_release_gave_it(string flags, string id, string json)
    {
        (SolveOptions solving, ReadOptions reading) = Parse(flags);
        JobTerms sent = JobTerms.From(JobTerms.ToOptions(solving, reading, withWorkers: true), reading);
        SolveOptions stored = StoredOptions.Read(StoredOptions.Write(sent.Spec.Options));

        Assert.Equal((id, json), Shown(solving, reading));
        Assert.Equal((id, json), Shown(stored, sent.Reading));
    }

    [Fact]
    public void A_file_of_cubes_keeps_its_place() => Assert.EndsWith(
        ""","timeout":null,"memory":null,"max_ticks":9,"cubes":"c.cubes","verify":true}""",
        Encoding.UTF8.GetString(
            new RowOptions(One with { MaxTicks = 9, Verify = true }, ReadOptions.Default, "c.cubes").Json));

    [Fact]
    public void A_kind_with_its_projection_and_limit_is_in_the_row_and_its_id()
    {
        SolveOptions list = One with { Kind = JobKind.List };
        SolveOptions[] different =
        [
            One, One with { Kind = JobKind.Count }, list, list with { Projection = [] }, list with { Projection = [2] },
            list with { Limit = 5 },
        ];

        Assert.Distinct(different.Select(options => Shown(options, ReadOptions.Default).Id));
        Assert.Contains(
            ""","kind":"list","project":[2,3],"limit":5,""",
            Shown(list with { Projection = [2, 3], Limit = 5 }, ReadOptions.Default).Json);
    }

    [Fact]
    public void Reuse_is_in_neither() =>
        Assert.Equal(Shown(One, ReadOptions.Default), Shown(One with { Reuse = true }, ReadOptions.Default));

    private static (string Id, string Json) Shown(SolveOptions solving, ReadOptions reading)
    {
        var row = new RowOptions(solving, reading);
        return (row.IdOf(Content), Encoding.UTF8.GetString(row.Json));
    }

    /// <summary>Registers no external solver, which other tests of this process would then find.</summary>
    private static (SolveOptions, ReadOptions) Parse(string flags)
    {
        var command = new Command("solve");
        var solving = new TableFlags<SolveOptions>(command, OptionTables.Solving, OptionUse.Flag, "assume");
        var reading = new ReadingFlags(command);
        ParseResult parsed = command.Parse(flags.Split(' '));
        Assert.Empty(parsed.Errors);
        SolveOptions options = solving.From(parsed);
        return (parsed.Has(solving["split"]) ? options : OptionRules.WithImpliedSplit(options), reading.From(parsed));
    }
}
