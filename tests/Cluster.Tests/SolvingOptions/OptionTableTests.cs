using System.Reflection;
using SatCluster.Remote;
using SatCluster.Silo.Api;
using SatCluster.Solver.Engines;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Jobs.Options;
using SatCluster.Solver.Parallelism.Protocol;
using SatCluster.Solver.Proofs;

namespace SatCluster.Cluster.Tests.SolvingOptions;

public sealed class OptionTableTests
{
    private static readonly OptionTable<SolveOptions> Table = OptionTables.Solving;

    [Fact]
    public void Every_property_that_can_leave_the_process_has_one_entry()
    {
        IEnumerable<PropertyInfo> properties = typeof(SolveOptions)
            .GetProperties(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic)
            .Where(property => property.CanWrite && property.PropertyType != typeof(TextWriter)
                && !property.PropertyType.IsSubclassOf(typeof(Delegate)));

        Assert.All(properties, property =>
        {
            SolveOptions changed = Changed<SolveOptions>(property);
            Assert.Single(Table.Entries, entry => Table.IsSet(entry, changed));
            SolveOptions stored = StoredOptions.Read(StoredOptions.Write(changed));
            Assert.Equal(property.GetValue(changed), property.GetValue(stored));
        });
    }

    [Fact]
    public void Every_flag_has_help_and_can_be_sent_to_a_server() => Assert.All(
        Table.Entries.Where(entry => entry.Has(OptionUse.Flag)),
        entry => Assert.True(entry.Has(OptionUse.Query) && entry.Help.Length > 0));

    [Fact]
    public void The_choices_have_the_names_of_their_enumerations()
    {
        Check<Strategy>("strategy", options => options.Strategy);
        Check<Engine>("engine", options => options.Engine);
        Check<ProofFormat>("proof_format", options => options.ProofFormat);
        Check<JobKind>("kind", options => options.Kind);

        static void Check<T>(string name, Func<SolveOptions, T> get)
            where T : struct, Enum => Assert.All(Enum.GetValues<T>(), value => Assert.Equal(
                value, get(Table.Find(name)!.Parse(Table.Defaults, new OptionText(name, KebabCase.Of(value))))));
    }

    [Fact]
    public void Every_property_of_the_client_is_a_parameter_of_its_own()
    {
        string[] known =
            [.. Parameters(Table), .. Parameters(OptionTables.Reading), .. Parameters(JobTerms.Submission)];

        string[] sent = [.. typeof(JobOptions).GetProperties()
            .Select(property => Assert.Single(Changed<JobOptions>(property).ToQuery()).Key)];

        Assert.Empty(new JobOptions().ToQuery());
        Assert.Distinct(known);
        Assert.Distinct(sent);
        Assert.Empty(sent.Except(known));

        static IEnumerable<string> Parameters<T>(OptionTable<T> table)
            where T : class => table.Entries.Where(entry => entry.Has(OptionUse.Query)).Select(entry => entry.Name);
    }

    [Fact]
    public void The_clients_properties_arrive_as_the_solvers()
    {
        var job = new JobOptions
        {
            Priority = -2,
            Timeout = TimeSpan.FromSeconds(1.5),
            MemoryMegabytes = 3,
            Workers = 4,
            Strategy = "cubes",
            Engine = "cdcl",
            Preprocess = false,
            Without = ["vivify", "walk"],
            SplitVariables = [2, -1],
            CubeTicks = 5,
            Deterministic = true,
            Latency = 6,
            MaxTicks = 7,
            FaultSeed = 8,
            Seed = 9,
            Assumptions = [-3],
            Proof = true,
            ProofFormat = "binary-drat",
            Verify = true,
            Reuse = true,
            Relaxed = true,
            MaxVariables = 10,
            MaxBytes = 11,
        };
        var meant = new SolveOptions
        {
            Timeout = job.Timeout,
            MemoryLimit = 3 << 20,
            Workers = 4,
            Strategy = Strategy.Cubes,
            Engine = Engine.Cdcl,
            Preprocess = false,
            Techniques = Techniques.All & ~Techniques.Vivify & ~Techniques.Walk,
            Split = "list",
            SplitVariables = [2, -1],
            CubeTicks = 5,
            Deterministic = true,
            Latency = 6,
            MaxTicks = 7,
            FaultSeed = 8,
            Seed = 9,
            Assumptions = [-3],
            ProofFormat = ProofFormat.BinaryDrat,
            Verify = true,
            Reuse = true,
        };

        JobTerms terms = JobTerms.From(job, ReadOptions.Default);

        Assert.Equal(StoredOptions.Write(meant), StoredOptions.Write(terms.Spec.Options));
        Assert.Equal((-2, true), (terms.Spec.Priority, terms.Spec.Proof));
        Assert.Equal(new ReadOptions { Relaxed = true, MaxVariables = 10, MaxBytes = 11 }, terms.Reading);
    }

    [Theory]
    [InlineData(null)]
    [InlineData(new int[0])]
    [InlineData(new[] { 3, 1 })]
    public void A_listing_keeps_its_projection_even_an_empty_one(int[]? projection)
    {
        var job = new JobOptions { Kind = "list", Projection = projection, Limit = 4 };

        SolveOptions typed = JobTerms.From(job, ReadOptions.Default).Spec.Options;
        JobOptions named = JobTerms.ToOptions(typed, ReadOptions.Default, withWorkers: false);
        SolveOptions stored =
            StoredOptions.Read(StoredOptions.Write(JobTerms.From(named, ReadOptions.Default).Spec.Options));

        Assert.Equal((JobKind.List, 4L), (stored.Kind, stored.Limit));
        Assert.Equal(projection, stored.Projection);
    }

    [Fact]
    public void A_query_can_only_lower_the_servers_limits()
    {
        var limits = new ReadOptions { MaxVariables = 1 << 29, MaxBytes = 1L << 40 };
        var greedy = new JobOptions { MaxVariables = int.MaxValue, MaxBytes = long.MaxValue };
        JobOptions usual = JobTerms.ToOptions(SolveOptions.Default, ReadOptions.Default, withWorkers: false);

        Assert.Equal(limits, JobTerms.From(new JobOptions(), limits).Reading);
        Assert.Equal(limits, JobTerms.From(greedy, limits).Reading);
        Assert.Equal(ReadOptions.Default, JobTerms.From(usual, limits).Reading);
    }

    [Fact]
    public void A_count_takes_the_options_that_keep_its_models() => Assert.Equal(
        JobKind.Count,
        Query("kind=count&project=1 2&cube_ticks=9&assume=-1&workers=2&timeout=1&memory=9&seed=1&preprocess=false" +
            "&without=vivify&reuse=true").Kind);

    [Theory]
    [InlineData("kind=all", "kind takes one of solve, count, list")]
    [InlineData("project=1", "project needs kind=count or kind=list")]
    [InlineData("project=0", "project needs kind=count or kind=list")]
    [InlineData("kind=count&project=1,-2", "-2 is not a variable")]
    [InlineData("kind=count&project=9&max_variables=8", "beyond the limit")]
    [InlineData("kind=count&limit=1", "limit needs kind=list")]
    [InlineData("kind=list&limit=0", "limit takes whole numbers from 1")]
    [InlineData("kind=count&proof=true", "takes no proof.")]
    [InlineData("kind=list&proof_format=drat", "takes no proof_format.")]
    [InlineData("kind=list&verify=true", "takes no verify.")]
    [InlineData("kind=count&engine=cdcl", "takes no engine.")]
    [InlineData("kind=count&strategy=cubes", "takes no strategy.")]
    [InlineData("kind=count&split=moms", "takes no split.")]
    [InlineData("kind=count&split_variables=1", "split_variables.")]
    [InlineData("kind=count&cubes_only=true", "takes no cubes_only.")]
    [InlineData("kind=count&external=peer", "takes no external.")]
    [InlineData("kind=count&deterministic=true&faults=1", "takes no deterministic or faults.")]
    public void An_option_that_does_not_fit_the_kind_is_refused_by_name(string query, string cause) =>
        Assert.Contains(cause, Assert.Throws<ClusterException>(() => Query(query)).Message);

    private static SolveOptions Query(string query)
    {
        IEnumerable<string[]> pairs = query.Split('&').Select(pair => pair.Split('='));
        var job = new JobOptions { Named = [.. pairs.Select(pair => KeyValuePair.Create(pair[0], pair[1]))] };
        return JobTerms.From(job, ReadOptions.Default).Spec.Options;
    }

    /// <summary>The defaults, with another value in this one property.</summary>
    private static T Changed<T>(PropertyInfo property)
        where T : new()
    {
        var options = new T();
        Type type = Nullable.GetUnderlyingType(property.PropertyType) ?? property.PropertyType;
        property.SetValue(options, type.Name switch
        {
            _ when type.IsEnum => Enum.ToObject(type, 1),
            nameof(Boolean) => !(bool)property.GetValue(options)!,
            nameof(Int32) => (object)4321,
            nameof(Int64) => 4321L,
            nameof(TimeSpan) => TimeSpan.FromTicks(4321),
            nameof(String) => "a=b&c%26",
            _ => type == typeof(IReadOnlyList<string>) ? new[] { "vivify" } : new[] { 2, 0 },
        });
        return options;
    }
}
