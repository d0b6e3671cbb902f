using SatCluster.Solver.Formulas;
using SatCluster.Solver.Proofs;
using SatCluster.Solver.Proofs.Checking.Shared;
using SatCluster.Solver.Proofs.Logging;
using SatCluster.Support;
using static SatCluster.Solver.Tests.Proofs.TestProofs;

namespace SatCluster.Solver.Tests.Proofs.Checking;

public sealed class MutatedProofTests
{
    private const int Wanted = 1000;
    private const int Variables = 12;

    [Fact]
    public void The_LRAT_checker_agrees_with_the_naive_one()
    {
        int accepted = 0;
        foreach (Mutant mutant in Mutants(lrat: true).Take(Wanted))
        {
            bool expected = NaiveChecker.AcceptsLrat(ToDimacs(mutant.Formula), mutant.Proof, mutant.Assumptions);
            Assert.Equal(expected, mutant.Holds(ProofFormat.Lrat));
            Assert.Equal(expected, mutant.Holds(ProofFormat.BinaryLrat));
            accepted += expected ? 1 : 0;
        }

        Assert.InRange(accepted, Wanted / 8, Wanted * 7 / 8);
    }

    [Fact]
    public void The_DRAT_checker_agrees_with_the_naive_one_wherever_the_definition_leaves_no_choice()
    {
        int accepted = 0;
        int rejected = 0;
        foreach (Mutant mutant in Mutants(lrat: false).TakeWhile(_ => accepted + rejected < Wanted))
        {
            bool holds = mutant.Holds(ProofFormat.Drat);
            Assert.Equal(holds, mutant.Holds(ProofFormat.BinaryDrat));
            int[][] clauses = ToDimacs(mutant.Formula);
            if (NaiveChecker.AcceptsDrat(clauses, mutant.Proof, mutant.Assumptions, skipBadLemmas: false))
            {
                Assert.True(holds);
                accepted++;
            }
            else if (!NaiveChecker.AcceptsDrat(clauses, mutant.Proof, mutant.Assumptions, skipBadLemmas: true))
            {
                Assert.False(holds);
                rejected++;
            }
        }

        Assert.InRange(accepted, Wanted / 8, Wanted * 7 / 8);
    }

    [Fact]
    public void No_damage_to_the_bytes_crashes_a_checker_or_refutes_a_satisfiable_formula()
    {
        var random = new Random(1);
        foreach (ProofFormat format in Formats)
        {
            foreach (Mutant mutant in Mutants(IsLrat(format)).Take(500))
            {
                byte[] bytes = ProofLine.Render(mutant.Proof, format);
                for (int damage = 0; damage < 3 && bytes.Length > 0; damage++)
                    bytes[random.Next(bytes.Length)] = random.Next(2) == 0 ? (byte)random.Next(256) : bytes[^1];
                mutant.Holds(bytes);
            }
        }
    }

    private static IEnumerable<Mutant> Mutants(bool lrat)
    {
        for (int seed = 0; ; seed++)
        {
            var random = new Random(seed);
            var formula = new Formula(RandomClauses.Uniform(random, Variables, 70));
            int[] assumptions = seed % 3 == 0 ? [random.Next(1, Variables)] : [];
            using var workspace = new ProofWorkspace(null);
            if (ToyCluster.Refute(workspace, formula.Clauses, 2, random, Clause(assumptions)) is not { } conclusion)
                continue;

            byte[] text = Assemble(workspace, formula, conclusion, lrat ? ProofFormat.Lrat : ProofFormat.Drat);
            for (int count = 0; count < 20; count++)
            {
                List<ProofLine> proof = ProofLine.Parse(text, lrat);
                Mutate(proof, random, lrat);
                yield return new Mutant(count % 4 == 0 ? Weakened(formula, random) : formula, proof, assumptions);
            }
        }
    }

    private static Formula Weakened(Formula formula, Random random)
    {
        int[][] clauses = ToDimacs(formula);
        clauses[random.Next(clauses.Length)][0] *= -1;
        return new Formula(RandomClauses.ToClauseSet(Variables, clauses.Select(clause => Clause(clause))));
    }

    private static void Mutate(List<ProofLine> proof, Random random, bool lrat)
    {
        int index = random.Next(proof.Count);
        ProofLine line = proof[index];
        ProofLine other = proof[random.Next(proof.Count)];
        int literal = random.Next(1, Variables + 4) * (1 - (2 * random.Next(2)));
        long hint = random.NextInt64(1, proof[^1].Id + 3);
        switch (random.Next(lrat ? 9 : 6))
        {
            case 0:
                proof.RemoveAt(index);
                break;
            case 1:
                proof.Remove(other);
                proof.Insert(random.Next(index + 1), other);
                break;
            case 2:
                long[] deleted = [.. other.Hints.Take(1).Select(Math.Abs)];
                proof.Insert(index, other with { IsDeletion = true, Hints = deleted });
                break;
            case 3:
                proof.Insert(index, new ProofLine(false, 1000, [literal, .. other.Literals.Take(1)], []));
                break;
            case 4 or 5:
                proof[index] = line with { Literals = Edited(line.Literals, literal, random) };
                break;
            case 6:
                proof[index] = line with { Id = random.Next(2) == 0 ? hint : other.Id };
                break;
            default:
                proof[index] = line with { Hints = Edited(line.Hints, random.Next(4) == 0 ? -hint : hint, random) };
                break;
        }
    }

    /// <summary>With an item inserted, removed or replaced, or with two items swapped.</summary>
    private static T[] Edited<T>(T[] items, T stranger, Random random)
    {
        int at = random.Next(items.Length);
        return (items.Length == 0 ? 0 : random.Next(4)) switch
        {
            0 => [.. items[..at], stranger, .. items[at..]],
            1 => [.. items[..at], .. items[(at + 1)..]],
            2 => [.. items[..at], stranger, .. items[(at + 1)..]],
            _ => [.. items.Select((item, index) => index == 0 ? items[at] : index == at ? items[0] : item)],
        };
    }

    private sealed record Mutant(Formula Formula, List<ProofLine> Proof, int[] Assumptions)
    {
        public bool Holds(ProofFormat format) => Holds(ProofLine.Render(Proof, format));

        /// <summary>The checker's verdict. Whatever it accepts is also held against brute force.</summary>
        public bool Holds(byte[] bytes)
        {
            ProofVerdict verdict = Check(Formula, bytes, Assumptions);
            if (verdict.Holds)
                AssertCoreIsUnsatisfiable(Formula, verdict, Assumptions);
            else
                Assert.NotEmpty(verdict.Reason!);
            return verdict.Holds;
        }
    }
}
