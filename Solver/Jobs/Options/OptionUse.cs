namespace SatCluster.Solver.Jobs.Options;

/// <summary>Where an option appears. Every solving option is also in the stored form.</summary>
[Flags]
internal enum OptionUse
{
    None = 0,

    /// <summary>It is a flag of <c>solve</c> and <c>batch</c>, and so an option of plans.</summary>
    Flag = 1,

    /// <summary>It is a query parameter, which OpenAPI describes and <c>--server</c> sends.</summary>
    Query = 2,

    /// <summary>It is among a row's <c>options</c>.</summary>
    Row = 4,

    /// <summary>A row's <c>id</c> depends on it, so an answer is reused only for the same value.</summary>
    Id = 8,

    All = Flag | Query | Row | Id,
}
