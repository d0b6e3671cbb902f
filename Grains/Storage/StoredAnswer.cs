using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Packing;
using SatCluster.Solver.Parallelism.Protocol;

namespace SatCluster.Grains.Storage;

/// <summary>The answer to one formula under one set of options, kept for whoever asks the same again.</summary>
/// <param name="Id">Names the content together with the solving options.</param>
/// <param name="Result">Satisfiable or unsatisfiable, with any model and the time that it took.</param>
/// <param name="Verified">Whether a proof of it was checked.</param>
/// <param name="Version">The product version that found it.</param>
internal sealed record StoredAnswer(string Id, SolveResult Result, bool Verified, string Version)
{
    private const int Format = 1;

    /// <summary>That of the run which found it. After earlier runs, the answer may have taken longer.</summary>
    public TimeSpan? Timeout { get; init; }

    /// <summary>A makespan and listed models are not kept, and they are what those jobs are for.</summary>
    public static bool Suits(SolveOptions options) => !options.Deterministic && options.Kind != JobKind.List;

    /// <exception cref="InvalidDataException">The bytes are no answer of this version.</exception>
    public static StoredAnswer Unpack(string id, byte[] bytes) => PackedRecord.Unpack(bytes, "answer", Format, reader =>
    {
        var result = new SolveResult
        {
            Verdict = (Verdict)reader.ReadNumber(),
            Elapsed = new TimeSpan(reader.ReadNumber()),
            Cubes = reader.ReadNumber(),
            Ticks = reader.ReadNumber(),
            Model = reader.ReadBoolean() ? new Model(0, reader.ReadItems<int>()) : null,
            FailedAssumptions = reader.ReadItems<int>(),
            Method = reader.ReadString(),
            Rules = RuleCount.Parse(reader.ReadString()),
            Count = reader.ReadString() is { Length: > 0 } count ? count : null,
        };
        return new StoredAnswer(id, result, reader.ReadBoolean(), reader.ReadString())
        {
            Timeout = reader.BaseStream.Position < bytes.Length ? new TimeSpan(reader.ReadNumber()) : null,
        };
    });

    public byte[] Pack() => PackedRecord.Pack(Format, writer =>
    {
        writer.WriteNumbers((long)Result.Verdict, Result.Elapsed.Ticks, Result.Cubes, Result.Ticks);
        writer.Write(Result.Model is not null);
        if (Result.Model is not null)
            writer.WriteItems<int>(Result.Model.TrueVariables);
        writer.WriteItems<int>([.. Result.FailedAssumptions]);
        writer.Write(Result.Method ?? "");
        writer.Write(RuleCount.Format(Result.Rules) ?? "");
        writer.Write(Result.Count ?? "");
        writer.Write(Verified);
        writer.Write(Version);
        if (Timeout is { } timeout)
            writer.WriteNumbers(timeout.Ticks);
    });

    /// <summary>The result, if it gives all that solving would but a proof. A model is checked again.</summary>
    public SolveResult? TryReuse(Formula formula, SolveOptions options)
    {
        if (Result.Elapsed > options.Timeout && !(Timeout <= options.Timeout))
            return null;
        if (Result.Model is not { TrueVariables: var variables })
            return Verified || !options.Verify ? Result : null;

        bool[] values = new bool[formula.Names.Count];
        int previous = 0;
        foreach (int variable in variables)
        {
            if (variable <= previous)
                return null;
            if (formula.Names.TryFromDimacs(previous = variable, out Literal literal))
                values[literal.Variable.Index] = true;
        }

        var model = new Model(options.Assumptions.Select(Math.Abs).Append(formula.VariableCount).Max(), variables);
        bool holds = formula.Clauses.FindFalsified(values) < 0
            && options.Assumptions.All(assumed => model[Math.Abs(assumed)] == assumed > 0);
        return holds ? Result with { Model = model } : null;
    }
}
