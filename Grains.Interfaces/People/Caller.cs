namespace SatCluster.Grains.Interfaces.People;

/// <summary>The numbers are stored. Each role may do all that the one before it may.</summary>
internal enum Role
{
    /// <summary>Reads rows and figures.</summary>
    Viewer = 0,

    /// <summary>Submits jobs, and looks after its own.</summary>
    User = 1,

    /// <summary>Looks after all jobs, and the users.</summary>
    Admin = 2,
}

/// <summary>Who makes a call.</summary>
[GenerateSerializer, Immutable, Alias("satcluster.caller")]
internal sealed record Caller([property: Id(0)] string Name, [property: Id(1)] Role Role)
{
    public const string AdminName = "admin";

    /// <summary>Whoever has the cluster's own token, or anyone if it has none.</summary>
    public static Caller Admin { get; } = new(AdminName, Role.Admin);

    /// <summary>Whether it may change what is <paramref name="owner"/>'s, and fetch what that has found.</summary>
    public bool Owns(string owner) => Role == Role.Admin || (Role == Role.User && Name == owner);
}

[GenerateSerializer, Immutable, Alias("satcluster.user-view")]
internal sealed record UserView(
    [property: Id(0)] string Name, [property: Id(1)] Role Role, [property: Id(2)] DateTimeOffset Created);

/// <summary>The least role that may make a call of the gateway. A call that names none is for admins.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class NeedsAttribute(Role role) : Attribute
{
    public Role Role => role;
}
