using SatCluster.Solver.Engines;
using SatCluster.Solver.Engines.Cdcl;
using SatCluster.Solver.Engines.Cdcl.Preprocessing;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;
using SatCluster.Solver.Proofs;
using SatCluster.Support;
using SatCluster.Tester.Cases;
using static SatCluster.Tester.FaultException;

namespace SatCluster.Tester.Drivers;

/// <summary>Calls one engine again and again, as a worker does, and checks every answer and proof step.</summary>
internal sealed class EngineRun
{
    private readonly Case _case;
    private readonly Oracle _oracle;
    private readonly CancellationToken _cancellation;
    private readonly Random _random;
    private readonly CheckingProofLog? _checker;
    private readonly TrippingLog? _log;
    private bool _wasStopped;

    public EngineRun(Case test, Oracle oracle, CancellationToken cancellation)
    {
        (_case, _oracle, _cancellation) = (test, oracle, cancellation);
        _random = new Random(test.Options.Seed);
        _checker = test.LogsProof ? new CheckingProofLog(test.Clauses) : null;
        _log = _checker is null ? null : new TrippingLog(_checker);
    }

    public Outcome Run()
    {
        var memory = new MemoryBudget();
        var options = new EngineOptions
        {
            Seed = _case.Options.Seed,
            WorkerIndex = _case.Options.Workers - 1,
            Techniques = _case.Options.Techniques,
            ShortIntervals = _case.Options.ShortIntervals,
        };
        Literal[] frozen = [.. _case.Calls.SelectMany(assumptions => assumptions)];
        Simplification? simplified = _case.Options.Preprocess
            ? Preprocessor.Run(_case.Clauses, frozen, options, memory, _log, _cancellation)
            : null;
        ClauseSet clauses = simplified?.Clauses ?? _case.Clauses;
        _checker?.ForgetPrivateVariables();

        Answer answer = Answer.Unknown;
        using (var engine = new CdclSolver(clauses, options, memory, _log, null))
        {
            foreach (Literal[] assumptions in _case.Calls)
            {
                if (_case.IsInterrupted)
                {
                    Literal[] abandoned = _case.Calls[_random.Next(_case.Calls.Length)];
                    Check(Interrupt(engine, abandoned), abandoned, simplified);
                }

                answer = Finish(engine, assumptions);
                Check(answer, assumptions, simplified);
            }

            CheckUnits(clauses, engine.FixedLiterals.ToArray());
        }

        Require(memory.Used == 0, "the disposed engine still holds memory", $"{memory.Used} bytes");
        return new Outcome(answer.Verdict) { CheckedProof = _checker is { Clock: > 0 }, WasStopped = _wasStopped };
    }

    private Answer Interrupt(CdclSolver engine, Literal[] assumptions)
    {
        using var source = CancellationTokenSource.CreateLinkedTokenSource(_cancellation);
        if (_random.Next(6) == 0)
            source.Cancel();
        _log?.Arm(source, _random.Next(1, 2 << _random.Next(8)));
        Answer answer = engine.Solve(assumptions, _random.Next(1 << _random.Next(20)), source.Token);
        _log?.Arm(null, 0);
        _wasStopped |= answer.Verdict == Verdict.Unknown;
        return answer;
    }

    /// <summary>An engine that loses its progress between slices shows as a hang.</summary>
    private Answer Finish(CdclSolver engine, Literal[] assumptions)
    {
        long slice = _random.Next(3) == 0 ? long.MaxValue : 1L << _random.Next(18);
        while (true)
        {
            Answer answer = engine.Solve(assumptions, slice, _cancellation);
            if (answer.Verdict != Verdict.Unknown)
                return answer;
            _cancellation.ThrowIfCancellationRequested();
            Require(slice != long.MaxValue, "no answer, though nothing limited the call");
        }
    }

    private void Check(Answer answer, Literal[] assumptions, Simplification? simplified)
    {
        if (answer.Verdict == Verdict.Satisfiable)
        {
            bool[] model = [.. answer.Model!];
            simplified?.Extension.Extend(model);
            Oracle.CheckModel(_case.Clauses, assumptions, model);
        }
        else if (answer.Verdict == Verdict.Unsatisfiable)
        {
            ProvenClause refutation = answer.Refutation!;
            Literal[] failed = Array.ConvertAll(refutation.Literals, literal => ~literal);
            _oracle.CheckRefutation(_case.Clauses, assumptions, failed, _cancellation);
            bool isTautology = failed.Any(refutation.Literals.Contains);
            Require(isTautology || _checker?.Proves(refutation) != false, "the refutation's id is another clause's");
        }
    }

    // Workers share their units, so each must follow from the clauses alone.
    private static void CheckUnits(ClauseSet clauses, Literal[] units)
    {
        if (clauses.VariableCount > Oracle.BruteForceVariables)
            return;

        foreach (Literal unit in units.Where(unit => unit.Variable.Index < clauses.VariableCount))
            Require(!BruteForce.IsSatisfiable(clauses, ~unit), "a fixed literal is not implied", $"{unit}");
    }
}
