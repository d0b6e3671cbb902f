using SatCluster.Grains.Interfaces.People;
using SatCluster.Grains.Storage;

namespace SatCluster.Silo.Stores.Sql;

/// <summary>The users on either database. The admin of the cluster's own token has sessions, but no row.</summary>
internal sealed class StoredUsers(ISqlDatabase database, TimeProvider clock) : IUserStore
{
    public Task<bool> AddAsync(Caller user, string tokenHash) => ChangesAsync(
        new Statement(
            "INSERT INTO users VALUES ($1, $2, $3, $4) ON CONFLICT DO NOTHING RETURNING name",
            user.Name, user.Role, tokenHash, clock.Now()));

    public async Task<IReadOnlyList<(UserView User, string TokenHash)>> ListAsync() =>
        (await database.ReadAsync(new("SELECT name, role, created, token FROM users ORDER BY name"))
            .ConfigureAwait(false))
        .ConvertAll(row => (new UserView(row.Text(0), (Role)row.Int(1), row.Time(2)), row.Text(3)));

    public Task<bool> RemoveAsync(string name) => ChangesAsync(
        new Statement("DELETE FROM users WHERE name = $1 RETURNING name", name),
        new Statement("DELETE FROM sessions WHERE account = $1", name));

    public Task<Caller?> FindByTokenAsync(string hash) =>
        FindAsync(new Statement("SELECT name, role FROM users WHERE token = $1", hash));

    public Task OpenSessionAsync(string hash, string name, TimeSpan lifetime) => database.RunAsync(
        Access.Write,
        new Statement("DELETE FROM sessions WHERE expires <= $1", clock.Now()),
        new Statement(
            "INSERT INTO sessions VALUES ($1, $2, $3)", hash, name, clock.Now() + (long)lifetime.TotalMilliseconds));

    public Task<Caller?> FindBySessionAsync(string hash) => FindAsync(new Statement(
        """
        SELECT account, coalesce(role, $4) FROM sessions LEFT JOIN users ON name = account
        WHERE secret = $1 AND expires > $2 AND (account = $3 OR name IS NOT NULL)
        """,
        hash, clock.Now(), Caller.AdminName, Role.Admin));

    public Task CloseSessionAsync(string hash) =>
        database.RunAsync(Access.Write, new Statement("DELETE FROM sessions WHERE secret = $1", hash));

    private async Task<Caller?> FindAsync(Statement query) =>
        await database.ReadAsync(query).ConfigureAwait(false) is [var row] ? new(row.Text(0), (Role)row.Int(1)) : null;

    /// <summary>Whether the first statement met a row.</summary>
    private async Task<bool> ChangesAsync(params Statement[] statements) =>
        (await database.RunAsync(Access.Write, statements).ConfigureAwait(false))[0].Count > 0;
}
