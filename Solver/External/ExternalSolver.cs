using System.ComponentModel;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Clauses;

namespace SatCluster.Solver.External;

/// <summary>
/// Another SAT solver, run as <c>EXECUTABLE ARGUMENTS... FILE</c> with no shell, that answers as in the SAT
/// Competition. Its models are checked; its refutations are taken on trust. Any number of threads may call it at once.
/// </summary>
internal sealed class ExternalSolver(string name, string executable, IReadOnlyList<string> arguments)
{
    public const string Method = "external";

    public string Name => name;

    public string Executable => executable;

    public IReadOnlyList<string> Arguments => arguments;

    /// <summary>Whether results have <see cref="ExternalResult.PeakMemory"/>.</summary>
    public bool WatchesMemory { get; init; }

    /// <summary>
    /// Decides the clauses with each literal of the cube as a unit. A failure or a stop is a result, not an exception.
    /// </summary>
    /// <param name="clauses">What to solve.</param>
    /// <param name="cube">Literals over the same variables. A refutation may need all of them.</param>
    /// <param name="timeLimit">The wall time that the process may take, or null for no limit.</param>
    /// <param name="cancellation">Ends the call as unknown.</param>
    public ExternalResult Solve(
        ClauseSet clauses, ReadOnlySpan<Literal> cube, TimeSpan? timeLimit, CancellationToken cancellation)
    {
        if (ProgramPath.Find(executable) is not { } program)
            return Failed($"cannot be started as {executable}: there is no such program");

        ClauseSet problem = cube.IsEmpty ? clauses : WithUnits(clauses, cube);
        string path = Path.Join(Path.GetTempPath(), $"satcluster-{Guid.NewGuid():N}.cnf");
        try
        {
            Write(path, problem, cancellation);
            return Run(program, path, problem, timeLimit, cancellation);
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            return ExternalResult.Unknown with { WasStopped = true };
        }
        catch (Win32Exception refusal)
        {
            return Failed($"cannot be started as {executable}: {new Win32Exception(refusal.NativeErrorCode).Message}");
        }
        catch (Exception trouble) when (trouble is IOException or UnauthorizedAccessException)
        {
            return Failed($"cannot be given its input: {trouble.Message}");
        }
        finally
        {
            if (File.Exists(path))
                File.Delete(path);
        }
    }

    private static ClauseSet WithUnits(ClauseSet clauses, ReadOnlySpan<Literal> cube)
    {
        var all = new ClauseSetBuilder(false, clauses.Count + cube.Length, clauses.LiteralCount + cube.Length);
        for (int index = 0; index < clauses.Count; index++)
            all.Add(clauses[index]);
        foreach (Literal literal in cube)
            all.Add([literal]);
        return all.Build(clauses.VariableCount);
    }

    private static void Write(string path, ClauseSet problem, CancellationToken cancellation)
    {
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write, BufferSize = 0 };
        if (!OperatingSystem.IsWindows())
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        using var file = new FileStream(path, options);
        DimacsWriter.Write(file, new Formula(problem), cancellation);
    }

    private ExternalResult Run(
        string program, string path, ClauseSet problem, TimeSpan? timeLimit, CancellationToken cancellation)
    {
        var output = new SolverOutput(problem.VariableCount);
        using var process = new SolverProcess(program, [.. arguments, path], output) { WatchesMemory = WatchesMemory };
        bool hasExited = process.WaitForExit(timeLimit, cancellation);
        TimeSpan elapsed = process.Elapsed;

        // Ctrl-C at a terminal reaches the solver too, and that death is no failure.
        ExternalResult result = !hasExited || cancellation.IsCancellationRequested
            ? ExternalResult.Unknown with { WasStopped = true }
            : Judge(process, output, problem);
        return result with { Elapsed = elapsed, PeakMemory = process.PeakMemory };
    }

    private ExternalResult Judge(SolverProcess process, SolverOutput output, ClauseSet problem)
    {
        int code = process.ExitCode;
        if (code is not (0 or 10 or 20))
        {
            string signal = code is > 128 and <= 192 ? $" (signal {code - 128})" : "";
            return Failed($"crashed with exit code {code}{signal}", process.Complaint);
        }

        if (!process.WaitForOutput())
            return Failed("left a process behind that keeps its output open");
        if (output.Fault is not null)
            return Failed("printed garbage", output.Fault);

        return (output.Claim, code) switch
        {
            (null, _) => Failed($"printed no 's' line, and exited with {code}", process.Complaint),
            (Verdict.Unknown, 0) => ExternalResult.Unknown,
            (Verdict.Unsatisfiable, 20) => new ExternalResult(Verdict.Unsatisfiable),
            (Verdict.Satisfiable, 0 or 10) when !output.HasModel => Failed("answered satisfiable with no 'v' line"),
            (Verdict.Satisfiable, 0 or 10) => problem.FindFalsified(output.Values) is >= 0 and var clause
                ? Failed($"gave a wrong model: clause {clause + 1} of its input is false")
                : new ExternalResult(Verdict.Satisfiable, output.Values),
            ({ } claim, _) => Failed($"answered {claim.ToString().ToLowerInvariant()}, but exited with {code}"),
        };
    }

    private ExternalResult Failed(string what, string detail = "") => ExternalResult.Unknown with
    {
        Failure = FormulaException.Printable($"the external solver {name} {what}{(detail == "" ? "" : ": ")}{detail}"),
    };
}
