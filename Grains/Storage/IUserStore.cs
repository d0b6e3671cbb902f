using SatCluster.Grains.Interfaces.People;

namespace SatCluster.Grains.Storage;

/// <summary>
/// Users and their sessions, by the hashes of their secrets. It fails as <see cref="IJobStore"/> does.
/// </summary>
internal interface IUserStore
{
    /// <summary>False if the name is taken.</summary>
    Task<bool> AddAsync(Caller user, string tokenHash);

    /// <summary>By name.</summary>
    Task<IReadOnlyList<(UserView User, string TokenHash)>> ListAsync();

    /// <summary>With its sessions. False if there is no such user.</summary>
    Task<bool> RemoveAsync(string name);

    Task<Caller?> FindByTokenAsync(string hash);

    Task OpenSessionAsync(string hash, string name, TimeSpan lifetime);

    /// <summary>Null also if the session has expired.</summary>
    Task<Caller?> FindBySessionAsync(string hash);

    Task CloseSessionAsync(string hash);
}
