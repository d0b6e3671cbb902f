using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Memory;
using SatCluster.Solver.Parallelism.Protocol;
using SatCluster.Support;

namespace SatCluster.Solver.Tests.Jobs;

/// <summary>
/// Formulas on which a step that is quadratic, or deaf to cancellation, runs for many minutes. A job has stopped all
/// its threads when it returns, so one that returns holds no core.
/// </summary>
public sealed class ExtremeShapeTests
{
    private const int Size = 1_000_000;

    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    public static TheoryData<string> Shapes => ["huge clauses", "star", "chain through huge clauses"];

    [Theory]
    [MemberData(nameof(Shapes))]
    public async Task It_is_solved_with_and_without_preprocessing(string shape)
    {
        Formula formula = Build(shape, []);

        Assert.Equal(Verdict.Satisfiable, (await Run(formula, new() { Workers = 1 })).Verdict);
        Assert.Equal(Verdict.Satisfiable, (await Run(formula, new() { Workers = 1, Preprocess = false })).Verdict);
    }

    [Theory]
    [MemberData(nameof(Shapes))]
    public async Task Lookahead_and_listing_follow_a_unit_through_it(string shape)
    {
        Formula formula = Build(shape, [[-1]]);
        var options = new SolveOptions { Workers = 1, Preprocess = false };

        SolveResult listed = await Run(formula, options with { Kind = JobKind.List, Limit = 2 });
        SolveResult looked =
            await Run(formula, options with { Engine = Engine.Lookahead, Timeout = TimeSpan.FromSeconds(1) });

        Assert.Equal("2", listed.Count);
        Assert.True(looked.Verdict == Verdict.Satisfiable || looked.StopCause == StopCause.Timeout);
    }

    [Fact]
    public void Clearing_a_large_table_can_be_cancelled() =>
        Assert.Throws<OperationCanceledException>(() => HugePages.NewArray<long>(Size, new CancellationToken(true)));

    [Fact]
    public async Task A_long_watch_list_loses_no_watch()
    {
        // Under 1, eight watches move to each of many short lists, whose literals then prove false.
        const int Pairs = 5000;
        Formula formula = Of(
        [
            .. Enumerable.Range(1, 8 * Pairs).Select(at => new[] { -1, 3 + (2 * Pairs) + at, 3 + (at % Pairs) }),
            .. Enumerable.Range(0, Pairs).Select(at => new[] { -3 - at, 3 + Pairs + at }),
            .. Enumerable.Range(0, Pairs).Select(at => new[] { -3 - at, -3 - Pairs - at }),
            [1, 2],
            [1, -2],
        ]);

        // The model is checked against every clause, so a lost watch would be an error.
        Assert.Equal(Verdict.Satisfiable, (await Run(formula, new() { Workers = 1, Preprocess = false })).Verdict);
    }

    private static Task<SolveResult> Run(Formula formula, SolveOptions options) => Task.Factory
        .StartNew(() => SatSolver.Solve(formula, options), TaskCreationOptions.LongRunning).WaitAsync(Patience);

    private static Formula Build(string shape, int[][] more)
    {
        int[] all = [.. Enumerable.Range(1, Size)];
        int[][] huge = [all, Array.ConvertAll(all, variable => -variable)];
        return Of(shape switch
        {
            "huge clauses" => [.. huge, [1, 2, -3], [-1, -2, 3], [1, -2, 3], [-1, 2, -3], .. more],
            "star" => [.. all.Select(at => new[] { 1, 1 + at, -(Size + 2 + (at / 8)) }), [-1, -2], [-1, 2, 3], .. more],
            _ => [.. huge, .. all[..^3].Select(at => new[] { at, -at - 1 }), [Size, 1 - Size, 2 - Size], .. more],
        });
    }

    private static Formula Of(int[][] clauses) => new(RandomClauses.FromDimacs(clauses));
}
