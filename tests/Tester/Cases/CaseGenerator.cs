using System.Buffers.Binary;
using System.Security.Cryptography;
using SatCluster.Solver.Engines;
using SatCluster.Solver.Engines.Branching;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Proofs;
using SatCluster.Support;
using SatCluster.Support.Structured;

namespace SatCluster.Tester.Cases;

internal static class CaseGenerator
{
    // Lookahead alone learns nothing, so a larger XOR system would take it hours.
    private const int MostVariablesForLookahead = 36;

    // Under cubes, short intervals forget a clause after a few conflicts, which is hardly better.
    private const int MostVariablesToForget = 50;

    // A hundred times what the longest fault schedules take.
    private const long TicksOfAHang = 100_000_000;

    // Any other technique might refute the formula before it is split.
    private const Techniques SearchOnly =
        Techniques.Shrink | Techniques.BumpReasons | Techniques.ReuseTrail | Techniques.Tiers;

    /// <summary>The seed's case. Naming the driver that the seed draws anyway changes nothing.</summary>
    public static Case Draw(int seed, Driver? only = null)
    {
        // Random's streams for neighbouring seeds are alike.
        var random = new Random(BinaryPrimitives.ReadInt32LittleEndian(SHA256.HashData(BitConverter.GetBytes(seed))));
        Driver drawn = random.Next(100) switch
        {
            < 40 => Driver.Engine,
            < 57 => Driver.Threads,
            < 65 => Driver.Resumes,
            < 75 => Driver.Grains,
            < 90 => Driver.Splits,
            _ => Driver.Faults,
        };
        Driver driver = only ?? drawn;
        Case test = driver switch
        {
            Driver.Splits => DrawCooperative(seed, random),
            Driver.Faults => DrawFaulty(seed, random),
            _ => DrawOrdinary(seed, driver, random),
        };
        return test with
        {
            LogsProof = random.Next(2) == 0,
            IsInterrupted = random.Next(driver == Driver.Faults ? 50 : 4) == 0 && driver != Driver.Resumes,
            Stride = driver != Driver.Engine && random.Next(8) == 0 ? random.Next(2, 5000) : 1,
        };
    }

    private static Case DrawOrdinary(int seed, Driver driver, Random random)
    {
        ClauseSet clauses = DrawFormula(random);
        var calls = new Literal[driver == Driver.Engine ? random.Next(1, 9) : 1][];
        for (int call = 0; call < calls.Length; call++)
        {
            // Calls that share a prefix are what cubes look like to an engine.
            Literal[] kept = call > 0 && random.Next(2) == 0 ? calls[call - 1] : [];
            int fresh = random.Next(5) < 2 ? 0 : random.Next(1, 3 + (clauses.VariableCount / 12));
            Literal[] added = RandomClauses.Literals(random, clauses.VariableCount, fresh);
            calls[call] = [.. kept[..random.Next(kept.Length + 1)], .. added];
        }

        SolveOptions options = DrawOptions(random);
        bool looksAhead = random.Next(5) == 0 && clauses.VariableCount <= MostVariablesForLookahead;
        options = looksAhead ? options with { Engine = Engine.Lookahead } : options;
        if (options.Strategy == Strategy.Cubes && !options.Techniques.HasFlag(Techniques.Gauss))
            options = clauses.VariableCount > MostVariablesToForget ? options with { ShortIntervals = false } : options;
        return new Case(seed, driver, clauses, calls, options);
    }

    private static Case DrawCooperative(int seed, Random random)
    {
        (ClauseSet clauses, Literal[] assumptions) = GuardedParts.Draw(random);
        SolveOptions options = DrawOptions(random);
        options = options with
        {
            Workers = random.Next(2, 9),
            Strategy = Strategy.Cubes,
            Engine = Engine.Cdcl,
            Preprocess = false,
            ForceSplits = true,
            Techniques = options.Techniques & SearchOnly,
        };
        return new Case(seed, Driver.Splits, clauses, [assumptions], options) { MustCooperate = true };
    }

    /// <summary>Small enough for brute force, and hard enough for many leases.</summary>
    private static Case DrawFaulty(int seed, Random random)
    {
        int variables = random.Next(12, Oracle.BruteForceVariables + 1);
        ClauseSet clauses = random.Next(4) switch
        {
            0 => StructuredClauses.Any(random, variables),
            1 => StructuredClauses.KSat(random, variables, (int)(5.0 * variables)),
            _ => StructuredClauses.KSat(random, variables, random.Next(9 * variables, 12 * variables), width: 4),
        };
        SolveOptions options = DrawOptions(random) with
        {
            Strategy = random.Next(3) == 0 ? Strategy.Auto : Strategy.Cubes,
            Split = random.GetItems([.. SplitHeuristics.BuiltIn.Except([SplitHeuristics.List])], 1)[0],
            Preprocess = random.Next(8) == 0,
            ForceSplits = true,
            Deterministic = true,
            Latency = random.Next(300),
            FaultSeed = seed,
            MaxTicks = TicksOfAHang,
        };
        Literal[] assumptions = RandomClauses.Literals(random, clauses.VariableCount, random.Next(2) * random.Next(3));
        return new Case(seed, Driver.Faults, clauses, [assumptions], options)
        {
            Cubes =
            [
                .. Enumerable.Range(0, random.Next(4) == 0 ? random.Next(8) : 0)
                    .Select(_ => RandomClauses.Literals(random, clauses.VariableCount, random.Next(1, 4))),
            ],
        };
    }

    private static ClauseSet DrawFormula(Random random)
    {
        int large = random.Next(80, 150);
        return random.Next(100) switch
        {
            < 40 => StructuredClauses.Any(random, random.Next(1, Oracle.BruteForceVariables + 1)),
            < 75 => StructuredClauses.Any(random, random.Next(Oracle.BruteForceVariables, 50)),
            < 90 => StructuredClauses.Any(random, random.Next(50, 80)),
            < 94 => StructuredClauses.KSat(random, large, (int)(4.26 * large)),
            < 97 => CircuitClauses.Miter(random, large, rewritten: true, bug: random.Next(3) == 0),
            < 99 => CircuitClauses.Constrained(random, 3 * large),
            _ => ChoiceClauses.Colouring(random, 2 * large),
        };
    }

    private static SolveOptions DrawOptions(Random random) => new()
    {
        Seed = random.Next(1000),
        Workers = random.Next(1, 9),
        Strategy = AnyOf<Strategy>(random),
        Engine = random.Next(2) == 0 ? Engine.Auto : Engine.Cdcl,
        Preprocess = random.Next(2) == 0,
        ShortIntervals = random.Next(4) > 0,
        ForceSplits = random.Next(3) > 0,
        ProofFormat = AnyOf<ProofFormat>(random),
        Verify = random.Next(8) < 5,
        Techniques = Techniques.All & random.Next(5) switch
        {
            0 => Techniques.All,
            1 => ~AnyOf<Techniques>(random),
            2 => AnyOf<Techniques>(random) | AnyOf<Techniques>(random),
            _ => (Techniques)random.Next(),
        },
    };

    private static T AnyOf<T>(Random random)
        where T : struct, Enum => random.GetItems(Enum.GetValues<T>(), 1)[0];
}
