namespace SatCluster.Solver.Tests.Proofs.Checking;

/// <summary>The definitions of LRAT and DRAT, forwards and with no regard for speed.</summary>
internal static class NaiveChecker
{
    public static bool AcceptsLrat(int[][] formula, List<ProofLine> proof, int[] assumptions)
    {
        Dictionary<long, int[]> live = formula.Index().ToDictionary(clause => clause.Index + 1L, clause => clause.Item);
        int[] conclusion = Conclusion(proof, assumptions);
        HashSet<long> used = [.. live.Keys];
        foreach (ProofLine line in proof)
        {
            if (line.IsDeletion)
            {
                Array.ForEach(line.Hints, id => live.Remove(id));
                continue;
            }

            if (!used.Add(line.Id) || !line.Hints.All(hint => live.ContainsKey(Math.Abs(hint))))
                return false;
            if (!FollowsByHints(line, live, conclusion))
                return false;
            if (line.Literals.All(literal => assumptions.Contains(-literal)))
                return true;
            live[line.Id] = line.Literals;
        }

        // An empty file is DRAT as well.
        return proof.Count == 0 && Conflicts([.. formula], []);
    }

    /// <summary>
    /// A backward checker never looks at a lemma that it does not need, and what it needs is its own choice. It must
    /// accept if every lemma follows, and reject if the conclusion fails when the bad lemmas are skipped.
    /// </summary>
    public static bool AcceptsDrat(int[][] formula, List<ProofLine> proof, int[] assumptions, bool skipBadLemmas)
    {
        List<int[]> live = [.. formula];
        int[] conclusion = Conclusion(proof, assumptions);
        foreach (ProofLine line in proof)
        {
            if (line.IsDeletion)
            {
                Delete(live, line.Literals);
                continue;
            }

            bool follows = Conflicts(live, [.. line.Literals]) || (MayFlip(line, conclusion) && live
                .Where(clause => clause.Contains(-line.Literals[0]))
                .All(clause => Conflicts(live, Resolvent(line.Literals, clause, line.Literals[0]))));
            if (line.Literals.All(literal => assumptions.Contains(-literal)))
                return follows;
            if (follows)
                live.Add(line.Literals);
            else if (!skipBadLemmas)
                return false;
        }

        return Conflicts(live, []);
    }

    private static bool FollowsByHints(ProofLine line, Dictionary<long, int[]> live, int[] conclusion)
    {
        HashSet<int> falsified = [.. line.Literals];
        if (Follow(falsified, line.Hints, live) is { } decided)
            return decided;
        if (!MayFlip(line, conclusion))
            return false;

        int pivot = line.Literals[0];
        var groups = line.Hints.Index().Where(hint => hint.Item < 0)
            .Select(hint => (Id: -hint.Item, Hints: line.Hints[(hint.Index + 1)..])).ToList();
        groups.AddRange(live.Keys.Where(id => live[id].Contains(-pivot) && !line.Hints.Contains(-id))
            .Select(id => (id, Array.Empty<long>())));
        return groups.All(group => live[group.Id].Contains(-pivot)
            && Follow(Resolvent(falsified, live[group.Id], pivot), group.Hints, live) == true);
    }

    /// <summary>True at a conflict, false at a hint that is not unit, and null if the hints run out.</summary>
    private static bool? Follow(HashSet<int> falsified, long[] hints, Dictionary<long, int[]> live)
    {
        if (falsified.Any(literal => falsified.Contains(-literal)))
            return true;
        foreach (long hint in hints.TakeWhile(hint => hint > 0))
        {
            int[] open = [.. live[hint].Except(falsified)];
            if (open.Length != 1)
                return open.Length == 0;
            falsified.Add(-open[0]);
        }

        return null;
    }

    private static int[] Conclusion(List<ProofLine> proof, int[] assumptions) => proof
        .Find(line => !line.IsDeletion && line.Literals.All(literal => assumptions.Contains(-literal)))?.Literals ?? [];

    private static bool MayFlip(ProofLine line, int[] conclusion) =>
        line.Literals is [int pivot, ..] && !conclusion.Contains(pivot) && !conclusion.Contains(-pivot);

    private static HashSet<int> Resolvent(IEnumerable<int> lemma, int[] candidate, int pivot) =>
        [.. lemma, .. candidate.Where(literal => literal != -pivot)];

    private static bool Conflicts(List<int[]> clauses, HashSet<int> falsified)
    {
        for (int before = -1; before < falsified.Count;)
        {
            before = falsified.Count;
            foreach (int[] clause in clauses)
            {
                int[] open = [.. clause.Where(literal => !falsified.Contains(literal))];
                if (open.Length == 0)
                    return true;
                if (open.All(literal => literal == open[0]))
                    falsified.Add(-open[0]);
            }
        }

        return falsified.Any(literal => falsified.Contains(-literal));
    }

    // Deletion spares a clause that is unit under propagation, and stops once propagation finds a conflict.
    private static void Delete(List<int[]> live, int[] literals)
    {
        HashSet<int> falsified = [];
        int index = live.FindIndex(clause => clause.ToHashSet().SetEquals(literals));
        if (index >= 0 && !Conflicts(live, falsified) && literals.Except(falsified).Count() > 1)
            live.RemoveAt(index);
    }
}
