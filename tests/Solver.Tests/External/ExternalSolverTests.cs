using SatCluster.Solver.External;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Tests.Formulas;
using SatCluster.Solver.Tests.Proofs;

namespace SatCluster.Solver.Tests.External;

/// <summary>The solvers here are shell scripts: <c>$1</c> is a scratch folder, and <c>$2</c> the input.</summary>
public sealed class ExternalSolverTests : IDisposable
{
    private static readonly ClauseSet Clauses = FormulaText.Read("p cnf 3 2\n1 2 0\n-1 3 0\n").Clauses;
    private static readonly Literal[] NotTwo = [new Variable(1).Negative];

    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [ShellTheory]
    [InlineData("echo 'c hello'; echo 's SATISFIABLE'; echo 'v 1 -2'; echo 'v 3 0'; exit 10")]
    [InlineData(@"printf 'banner\r\nv 1 3 7 0\r\ns SATISFIABLE'")]
    [InlineData("seq 200000 | tee /dev/stderr; echo 's SATISFIABLE'; echo 'v 1 3 0'; exit 10")]
    public void A_model_that_holds_is_an_answer(string script)
    {
        ExternalResult result = Solve($"cp \"$2\" \"$1/input\"; {script}");

        Assert.Equal((Verdict.Satisfiable, null), (result.Verdict, result.Failure));
        Assert.Equal([true, false, true], result.Model!);
        Assert.Equal("p cnf 3 3\n1 2 0\n-1 3 0\n-2 0\n", File.ReadAllText(_folder["input"]));
    }

    [ShellTheory]
    [InlineData("echo 's UNSATISFIABLE'; exit 20", Verdict.Unsatisfiable)]
    [InlineData("echo 's UNKNOWN'", Verdict.Unknown)]
    public void A_claim_with_its_exit_code_is_believed(string script, Verdict expected)
    {
        ExternalResult result = Solve(script);

        Assert.Equal((expected, null, false), (result.Verdict, result.Failure, result.WasStopped));
    }

    [ShellTheory]
    [InlineData("echo 's UNSATISFIABLE'", "answered unsatisfiable, but exited with 0")]
    [InlineData("echo 's UNSATISFIABLE'; exit 10", "answered unsatisfiable, but exited with 10")]
    [InlineData("echo 'c s UNSATISFIABLE'; exit 20", "printed no 's' line, and exited with 20")]
    [InlineData("echo 's UNSATISFIABLE'; kill -9 $$", "crashed with exit code 137 (signal 9)")]
    [InlineData("echo 's SATISFIABLE'; echo 'v 1 -2 3 0'; echo 'out of memory' >&2; exit 1", "1: out of memory")]
    [InlineData("echo 's SATISFIABLE'; echo 's UNSATISFIABLE'; exit 20", "line 2: a second answer contradicts")]
    [InlineData("echo 's MAYBE'; seq 200000; exit 20", "expected an answer, found 'MAYBE'")]
    [InlineData("echo 's SATISFIABLE'; exit 10", "no 'v' line")]
    [InlineData("echo 's SATISFIABLE'; echo 'v 1 -2 3 0'; exit 20", "answered satisfiable, but exited with 20")]
    [InlineData("echo 's SATISFIABLE'; echo 'v 1 -2 -3 0'; exit 10", "wrong model: clause 2")]
    [InlineData("echo 's SATISFIABLE'; echo 'v 1 2 3 0'; exit 10", "wrong model: clause 3")]
    [InlineData("echo 's SATISFIABLE'; echo 'v -1 1 -2 3 0'; exit 10", "both -1 and 1")]
    [InlineData("echo 's SATISFIABLE'; echo 'v 1 two 3 0'; exit 10", "found 'two'")]
    [InlineData(@"printf '\033[2J' >&2; exit 3", @"\u001B[2J")]
    public void Anything_else_is_a_failure_and_no_answer(string script, string reason)
    {
        ExternalResult result = Solve(script);

        Assert.Equal((Verdict.Unknown, null), (result.Verdict, result.Model));
        Assert.StartsWith("the external solver fake ", result.Failure);
        Assert.Contains(reason, result.Failure);
    }

    [Fact]
    public void A_missing_executable_is_a_failure_that_names_it()
    {
        ExternalResult result = new ExternalSolver("gone", _folder["gone"], []).Solve(Clauses, [], null, default);

        Assert.Equal(Verdict.Unknown, result.Verdict);
        Assert.Contains($"cannot be started as {_folder["gone"]}", result.Failure);
    }

    [ShellTheory]
    [InlineData("a b; $(echo c) *")]
    [InlineData("\"it's\" ${HOME}")]
    public void An_argument_reaches_the_solver_as_it_is(string argument)
    {
        var solver = new ExternalSolver("fake", "sh", ["-c", "echo \"$1\" >&2; exit 1", "sh", argument]);

        Assert.EndsWith($": {argument}", solver.Solve(Clauses, [], null, default).Failure);
    }

    [ShellTheory]
    [InlineData("echo 's UNSATISFIABLE'; exec sleep 600")]
    [InlineData("trap '' TERM INT; exec sleep 600 >&-")]
    public void The_time_limit_ends_the_call_whatever_was_printed(string script)
    {
        ExternalResult result = Fake(script).Solve(Clauses, NotTwo, TimeSpan.FromMilliseconds(200), default);

        Assert.Equal((Verdict.Unknown, null, true), (result.Verdict, result.Failure, result.WasStopped));
    }

    [ShellTheory]
    [InlineData("cd \"$1\"; sleep 600 & echo $! > id; mv id child; wait")]
    [InlineData("cd \"$1\"; (sleep 600 & echo $! > id; mv id child; wait); exit 20")]
    public async Task Cancelling_kills_the_solver_and_its_children(string script)
    {
        using var cancellation = new CancellationTokenSource();
        Task<ExternalResult> call = Task.Run(() => Solve(script, cancellation.Token));
        Assert.True(SpinWait.SpinUntil(() => File.Exists(_folder["child"]), TimeSpan.FromMinutes(1)));
        string child = File.ReadAllText(_folder["child"]).Trim();
        Assert.True(IsAlive(child));

        await cancellation.CancelAsync();
        ExternalResult result = await call;

        Assert.Equal((Verdict.Unknown, null, true), (result.Verdict, result.Failure, result.WasStopped));
        Assert.True(SpinWait.SpinUntil(() => !IsAlive(child), TimeSpan.FromMinutes(1)));
    }

    private static bool IsAlive(string process)
    {
        try
        {
            return !File.ReadAllText($"/proc/{process}/stat").Contains(") Z ");
        }
        catch (IOException)
        {
            return false;
        }
    }

    private ExternalSolver Fake(string script) => new("fake", "sh", ["-c", script, "sh", _folder.Path]);

    private ExternalResult Solve(string script, CancellationToken cancellation = default)
    {
        ExternalResult result = Fake($"echo \"$2\" > \"$1/path\"; {script}").Solve(Clauses, NotTwo, null, cancellation);

        string input = File.ReadAllText(_folder["path"]).Trim();
        Assert.EndsWith(".cnf", input);
        Assert.False(File.Exists(input), "The temporary file is left.");
        return result;
    }

    private sealed class ShellTheoryAttribute : TheoryAttribute
    {
        public ShellTheoryAttribute() => Skip = OperatingSystem.IsLinux() ? null : "Needs sh and /proc.";
    }
}
