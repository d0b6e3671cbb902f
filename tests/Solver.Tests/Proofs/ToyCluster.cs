using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Proofs;
using SatCluster.Solver.Proofs.Logging;

namespace SatCluster.Solver.Tests.Proofs;

/// <summary>
/// Workers that take random turns at one backtracking search and share every clause. Each first replaces some
/// clauses through a private variable, by RAT steps; all use the same index for it.
/// </summary>
internal sealed class ToyCluster
{
    private readonly Random _random;
    private readonly int _variables;
    private readonly List<(ProofLog Log, List<ProvenClause> Clauses)> _workers = [];

    private ToyCluster(ProofWorkspace workspace, ClauseSet formula, int workers, Random random)
    {
        _random = random;
        _variables = formula.VariableCount;
        for (int worker = 0; worker < workers; worker++)
        {
            _workers.Add((workspace.OpenLog(), [.. Enumerable.Range(0, formula.Count)
                .Select(index => new ProvenClause([.. formula[index].ToArray().Distinct()], index + 1))]));
            Substitute(_workers[worker].Log, _workers[worker].Clauses);
        }
    }

    /// <summary>The negated failed assumptions, or null if there is a model. It closes its logs.</summary>
    public static ProvenClause? Refute(
        ProofWorkspace workspace, ClauseSet formula, int workers, Random random, params Literal[] assumptions)
    {
        var cluster = new ToyCluster(workspace, formula, workers, random);
        ProvenClause? conclusion = cluster.Search(assumptions);
        cluster._workers.ForEach(worker => worker.Log.Dispose());
        return conclusion;
    }

    private void Substitute(ProofLog log, List<ProvenClause> clauses)
    {
        Literal fresh = new Variable(_variables).Positive;
        var old = new Literal(_random.Next(2 * _variables));
        ProvenClause[] replaced = [.. clauses.Where(clause => clause.Literals.Contains(old))];
        clauses.RemoveAll(replaced.Contains);
        long link = log.Add([fresh, old], []);
        long unused = log.Add([fresh, old, new Variable(_variables + 1).Negative], []);
        clauses.Add(new ProvenClause([fresh, old], link));
        foreach (ProvenClause clause in replaced.Where(clause => !clause.Literals.Contains(~old)))
        {
            Literal[] literals = [~fresh, .. clause.Literals.Where(literal => literal != old)];
            clauses.Add(new ProvenClause(literals, log.Add(literals, [-link, clause.Id, -unused, clause.Id])));
        }
    }

    private ProvenClause? Search(Literal[] decisions)
    {
        while (true)
        {
            (ProofLog log, List<ProvenClause> clauses) = _workers[_random.Next(_workers.Count)];
            HashSet<Literal> assigned = [.. decisions];
            if (Propagate(clauses, assigned) is { } chain)
                return Learn(log, chain, decisions);

            Variable[] open = [.. Enumerable.Range(0, _variables).Select(index => new Variable(index))
                .Where(variable => !assigned.Contains(variable.Positive) && !assigned.Contains(variable.Negative))];
            if (open.Length == 0 || Search([.. decisions, open[0].WithValue(_random.Next(2) == 0)]) is null)
                return null;
        }
    }

    /// <summary>The reasons in order and then the false clause, or null if there is none.</summary>
    private static List<(ProvenClause Clause, Literal Forced)>? Propagate(
        List<ProvenClause> clauses, HashSet<Literal> assigned)
    {
        var chain = new List<(ProvenClause, Literal)>();
        for (int before = -1; before < chain.Count;)
        {
            before = chain.Count;
            foreach (ProvenClause clause in clauses)
            {
                Literal[] open = [.. clause.Literals.Where(literal => !assigned.Contains(~literal))];
                if (open.Length == 0)
                    return [.. chain, (clause, Literal.None)];
                if (open.Length == 1 && assigned.Add(open[0]))
                    chain.Add((clause, open[0]));
            }
        }

        return null;
    }

    private ProvenClause Learn(ProofLog log, List<(ProvenClause Clause, Literal Forced)> chain, Literal[] decisions)
    {
        HashSet<Literal> relevant = [Literal.None];
        var hints = new List<long>();
        foreach ((ProvenClause clause, Literal forced) in Enumerable.Reverse(chain))
        {
            if (!relevant.Contains(forced))
                continue;
            log.Observe(clause.Clock);
            hints.Insert(0, clause.Id);
            relevant.UnionWith(clause.Literals.Select(literal => ~literal));
        }

        Literal[] literals = [.. decisions.Where(relevant.Contains).Select(literal => ~literal).Distinct()];
        var learned = new ProvenClause(literals, log.Add(literals, [.. hints]), log.Clock);
        _workers.ForEach(worker => worker.Clauses.Add(learned));
        return learned;
    }
}
