using Microsoft.Extensions.DependencyInjection;
using Orleans.Serialization;
using SatCluster.Cluster.Tests.Hosting;
using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Jobs.Options;

namespace SatCluster.Cluster.Tests.SolvingOptions;

public sealed class StoredOptionsTests(SiloFixture fixture) : IClassFixture<SiloFixture>
{
    private Serializer Serializer => fixture.Services.GetRequiredService<Serializer>();

    /// <summary>The records are from the column <c>request</c> of a store of 0.1.0, and start with a version.</summary>
    [Theory]
    [InlineData(
        "ASDoQAEhAA2BwOHkAAAAAABhAAAAEAEFAQEBBQEbIQAFAQ0AA+DBAQENAQMB9Hc/AQEBAQEFQQlsaXN0IQAFAQkAA+ABog8BAcEBAQMBIhwB" +
        "EIBGHIYBAeABAwEBwQHBAcEBAQEBAeA=",
        "workers=3&strategy=1&engine=1&preprocess=false&without=2176&assume=3,-1&split=list&split_variables=2,-1" +
        "&cube_ticks=500&deterministic=true&latency=900&faults=0&seed=-7&timeout=15000000&memory=268435456" +
        "&max_ticks=9000000000&verify=true&proof_format=3")]
    [InlineData(
        "ASDoQAEhAAKAwQHBAQEBAQMBJQEBIeDBAQEBAQEB9P8/AQEBAQEJQRNsb29rYWhlYWTBF8EBAQHBAQEBAYK7wQHBAeABAQEBwQHBAcEBAQEB" +
        "AeA=",
        "workers=4096&strategy=0&engine=9&purl=2&preprocess=true&seed=0&verify=false")]
    [InlineData(
        "ASDoQAEhAAKAwQHBAQEBAQMBAQEBIeDBAQEBAQEB9P8/AQEBAQEFQRNsb29rYWhlYWTBF8EBAQNBCXBlZXIBAQGCu8EBwQHgAQEBAcEBwQHB" +
        "AQEBAQHg",
        "workers=4096&strategy=0&engine=0&preprocess=true&cubes_only=true&external=peer&seed=0&verify=false")]
    public void A_record_of_the_release_is_read_with_all_its_options(string record, string stored)
    {
        SolveOptions options = Serializer.Deserialize<JobSpec>(Convert.FromBase64String(record).AsSpan(1))!.Options;

        Assert.Equal(stored, StoredOptions.Write(options));
    }

    [Fact]
    public void Equal_options_give_equal_bytes_whatever_objects_they_share()
    {
        int[] list = [1, -2];
        var shared = new SolveOptions { Assumptions = list, SplitVariables = list, Split = "a", External = "a" };
        SolveOptions apart = shared with { Assumptions = new List<int>(list), External = new string('a', 1) };

        Assert.Equal(Serializer.SerializeToArray(shared), Serializer.SerializeToArray(apart));
    }

    [Theory]
    [InlineData("workers=1&novelty=2", "'novelty' needs a newer satcluster")]
    [InlineData("workers=x", "'workers' is damaged")]
    [InlineData("workers=1&verify", "'verify' is damaged")]
    public void What_cannot_be_read_is_an_error_that_names_the_option(string stored, string cause) =>
        Assert.Contains(cause, Assert.Throws<InvalidDataException>(() => StoredOptions.Read(stored)).Message);
}
