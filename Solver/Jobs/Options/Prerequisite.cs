namespace SatCluster.Solver.Jobs.Options;

/// <summary>What other options must be for one to mean anything.</summary>
/// <param name="query">How a query string asks for that.</param>
/// <param name="isMet">Whether they are so.</param>
internal sealed class Prerequisite<T>(string query, Func<T, bool> isMet)
{
    public string Query => query;

    /// <summary>How the command line asks for it.</summary>
    public string Flag => "--" + query.Replace("=true", "").Replace('=', ' ').Replace('_', '-');

    public bool IsMetBy(T options) => isMet(options);
}
