using SatCluster.Silo.Rows;
using SatCluster.Solver.Engines;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Proofs;
using SatCluster.Workbench.Batches;

namespace SatCluster.Cluster.Tests.Batches;

public sealed class RowTests
{
    private static readonly SolveOptions Solving = new() { Workers = 2 };
    private static readonly ResultRow Row = new("a.cnf", new RowOptions(Solving, new ReadOptions()));

    [Fact]
    public void A_spreadsheet_formula_in_a_name_or_an_error_stays_text_and_a_model_stays_whole()
    {
        using var folder = new Scratch();
        using (var file = new RowFile(folder["rows.csv"]))
        {
            file.Write(Row with { File = "=SUM(1,\"2\").cnf", Error = "@x", Model = new Model(3, [2]) });
            file.Flush();
        }

        string[] lines = File.ReadAllLines(folder["rows.csv"]);
        Assert.StartsWith("file,status,seconds,method,cubes,ticks,error,", lines[0]);
        Assert.StartsWith("\"'=SUM(1,\"\"2\"\").cnf\",unknown,0,,0,0,\"'@x\",", lines[1]);
        Assert.EndsWith(",model,count,warning", lines[0]);
        Assert.EndsWith(",\"[-1,2,-3]\",,", lines[1]);
    }

    [Fact]
    public void The_id_changes_with_the_content_and_each_solving_option_but_not_with_the_limits()
    {
        static string Id(SolveOptions solving, bool relaxed = false, byte content = 1) =>
            new RowOptions(solving, new ReadOptions { Relaxed = relaxed }).IdOf([content]);

        Assert.Distinct(
        [
            Id(Solving), Id(Solving, content: 2), Id(Solving, relaxed: true), Id(Solving with { Seed = 1 }),
            Id(Solving with { Workers = 3 }), Id(Solving with { Strategy = Strategy.Cubes }),
            Id(Solving with { Engine = Engine.Cdcl }), Id(Solving with { Preprocess = false }),
            Id(Solving with { Techniques = Techniques.Purl }), Id(Solving with { Assumptions = [1] }),
        ]);
        Assert.Equal(Id(Solving), Id(Solving with { Timeout = TimeSpan.FromSeconds(1), MemoryLimit = 1 << 20 }));
    }

    [Fact]
    public void Par2_doubles_the_timeout_for_unsolved_rows_and_ignores_cancelled_ones()
    {
        static double? Par2(TimeSpan? timeout, params RowStatus[] statuses)
        {
            var summary = new BatchSummary(timeout);
            foreach (RowStatus status in statuses)
                summary.Add(Row with { Status = status, Seconds = 2 });
            return summary.Par2;
        }

        RowStatus[] ends = [RowStatus.Sat, RowStatus.Unsat, RowStatus.Unknown, RowStatus.Error, RowStatus.Cancelled];
        Assert.Equal((2 + 2 + 20 + 20) / 4.0, Par2(TimeSpan.FromSeconds(10), ends));
        Assert.Equal(2, Par2(timeout: null, RowStatus.Sat));
        Assert.Null(Par2(timeout: null, RowStatus.Sat, RowStatus.Unknown));
    }

    [Fact]
    public void Proof_names_are_distinct_short_and_inside_their_folder()
    {
        string[] files =
        [
            "a.cnf", "A.cnf", "b/a.cnf", "x.tar!../../a.cnf", "x.zip!..\\..\\a.cnf", "x.tar!/etc/a.cnf", "x.tar!..",
            "-", "a b.cnf", "a_b.cnf", new string('x', 999), new string('x', 1000),
        ];
        string[] paths = Array.ConvertAll(files, new ProofFolder("proofs", ProofFormat.Lrat).PathFor);

        Assert.Distinct(paths, StringComparer.OrdinalIgnoreCase);
        Assert.All(paths, path => Assert.Matches(@"^proofs[/\\]\w[\w.-]{0,200}\.lrat$", path));
    }

    [Theory]
    [InlineData(ReadAhead.MostBytes, 3)]
    [InlineData(1, ReadAhead.MostFormulas)]
    public async Task Reading_waits_once_memory_holds_enough_formulas(long bytesEach, int room)
    {
        var readAhead = new ReadAhead(workers: 2);
        for (int index = 0; index < room; index++)
        {
            Assert.True(readAhead.Enter());
            readAhead.Weigh(bytesEach);
        }

        Task<bool> next = Task.Run(readAhead.Enter);
        await Task.Delay(50);
        Assert.False(next.IsCompleted);

        readAhead.Leave(1, bytesEach);
        Assert.True(await next);
    }
}
