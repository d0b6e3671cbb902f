using SatCluster.Grains.Interfaces.Jobs;

namespace SatCluster.Silo.Stores.Sql;

/// <summary>All of a filter but its status, as SQL to follow another condition.</summary>
/// <param name="Sql">Empty, or starts with AND.</param>
/// <param name="Terms">Its parameters <c>$1</c> to <c>$5</c>.</param>
internal sealed record JobConditions(string Sql, object[] Terms)
{
    private const string Family = "(SELECT coalesce(family, id) FROM batches WHERE id = $1)";

    public static JobConditions Of(JobFilter filter, Dialect sql)
    {
        (bool Applies, string Condition)[] all =
        [
            (filter is { Batch: not null, Latest: false }, "batch = $1"),
            (filter is { Batch: not null, Latest: true },
                $"batch IN (SELECT id FROM batches WHERE family = {Family} UNION ALL SELECT {Family})"),
            (filter.Latest,
                """
                (SELECT 1 FROM jobs AS later
                WHERE later.origin = coalesce(jobs.origin, jobs.id) AND later.seq > jobs.seq LIMIT 1) IS NULL
                """),
            (filter.Loose, "batch IS NULL"),
            (filter.Name.Length > 0, $"{sql.FindInName} > 0"),
            (filter.Owner is not null, "account = $3"),
            (filter.Since is not null, "submitted >= $4"),
            (filter.Until is not null, "submitted < $5"),
        ];
        return new JobConditions(
            string.Concat(all.Where(each => each.Applies).Select(each => $" AND {each.Condition}")),
            [
                filter.Batch ?? "", JobRows.Fold(filter.Name), filter.Owner ?? "",
                filter.Since?.ToUnixTimeMilliseconds() ?? 0, filter.Until?.ToUnixTimeMilliseconds() ?? 0,
            ]);
    }
}
