using SatCluster.Solver.Formulas.Clauses;

namespace SatCluster.Grains.Interfaces.Surrogates;

[GenerateSerializer, Alias("satcluster.clause-set")]
internal struct ClauseSetSurrogate
{
    [Id(0)] public int VariableCount;
    [Id(1)] public int[] Codes;
    [Id(2)] public int[] Starts;
    [Id(3)] public long[] Ids;
}

[RegisterConverter]
internal sealed class ClauseSetConverter : IConverter<ClauseSet, ClauseSetSurrogate>
{
    public ClauseSetSurrogate ConvertToSurrogate(in ClauseSet value)
    {
        var surrogate = new ClauseSetSurrogate
        {
            VariableCount = value.VariableCount,
            Codes = new int[value.LiteralCount],
            Starts = new int[value.Count + 1],
            Ids = new long[value.Count],
        };
        int end = 0;
        for (int index = 0; index < value.Count; index++)
        {
            foreach (Literal literal in value[index])
                surrogate.Codes[end++] = literal.Code;
            surrogate.Starts[index + 1] = end;
            surrogate.Ids[index] = value.IdOf(index);
        }

        return surrogate;
    }

    public ClauseSet ConvertFromSurrogate(in ClauseSetSurrogate surrogate) => new(
        surrogate.VariableCount,
        LiteralCodes.ToLiterals(surrogate.Codes),
        surrogate.Starts,
        surrogate.Ids.Length,
        surrogate.Ids);
}
